#!/usr/bin/env bash
# vibench plot: the numbers that it draws, its options, and what it refuses.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"
# shellcheck disable=SC2016
declare -r unknown='$\lamda$'

# plot ARGUMENT...: the data and the script alone, as f.csv and f.gp.
plot() {
    expect_status 0 without_gnuplot "$VIBENCH" plot "$@" -o f
}

expect_status 0 "$VIBENCH" run -p taji-ball -p ralph-wright -a extragradient -a tseng -a feasible \
    --vary feasible.eta=0.5,0.9 --stop natural-residual --tol 1e-2,1e-5 --starts 3 -j 1 -o r --no-report

# One start is its trace, and the median of three is the middle one.
for start in 1 2 3; do
    expect_status 0 "$VIBENCH" solve taji-ball -a tseng --start $start --stop natural-residual --tol 1e-5 --trace t.csv
    awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
        { print $at["nf"] "," $at["natural_residual"] }' t.csv >"trace$start"
done
plot r -p taji-ball -a tseng --x nf --starts 2
diff <(tail -n +2 f.csv | cut -d, -f1,2 | head -20) <(head -20 trace2) || fail "start 2 is not its trace"
plot r -p taji-ball -a tseng
expect_cell f.csv 5, y "$(for file in trace?; do sed -n 6p "$file"; done | cut -d, -f2 | sort -g | awk 'NR == 2 { printf "%.6g", $1 }')"
expect_cell f.csv 5, measure natural_residual
plot r -p taji-ball -a tseng --starts all --y step
[[ $(tail -n +2 f.csv | cut -d, -f7,9 | uniq | xargs) == '1,step 2,step 3,step' ]] || fail "not every start"

# The order is the user's, and a name may stand for a parameter's default or for all variants.
plot r -p ralph-wright -p taji-ball -a tseng -a feasible:eta=0.9 --starts 1
[[ $(tail -n +2 f.csv | cut -d, -f5,6 | uniq | xargs) == 'ralph-wright,tseng ralph-wright,feasible taji-ball,tseng taji-ball,feasible' ]] ||
    fail "the order is not the one given"
expect_text f.gp 'legend[2] = "feasible:eta=0.9"'
plot r -a 'feasible:*' -a tseng --x nf,seconds --x-scale log --y-limits 1e-4,auto --size 6x8in
for line in 'legend[1] = "feasible:eta=0.5†"' 'legend[3] = "tseng"' 'panels = 4' 'page_width = 432' \
    'page_height = 576' 'y_low = 1.000000000e-04' 'x_log = 1'; do
    expect_text f.gp "$line"
done
cp -r r python
sed -i 's/"name": "tseng",/& "language": "Python",/' python/manifest.json
plot python -a tseng --label FBF -a extragradient --x seconds
expect_text f.gp 'legend[1] = "FBF‡"'
expect_text err Python
plot r -p taji-ball --y delta
expect_text err 'no curve of delta for extragradient on taji-ball and tseng on taji-ball'

# A profile compares the chosen algorithms with each other, on the chosen problems.
new_folder hand
add_runs hand p a 1 1
add_runs hand p b 2 x9
add_runs hand p c 8 4
add_runs hand q b 1 1
plot hand --profile performance -p p -a c -a b
expect_text f.csv ratio,c,b,cost,tol
expect_text f.csv 1,0.5,0.5,iter,
expect_text f.csv 4,1,0.5,iter,
plot hand --profile performance -a a -a b
expect_text err 'The 2 runs'
mkdir timed
printf '%s\n' problem,algorithm,status,seconds p,a,solved,1 p,b,solved,3 >timed/runs.csv
plot timed --profile performance
expect_text f.csv 3,1,1,seconds,
plot r --profile data --tol 1e-2,1e-5 -a tseng
awk -F, '$2 == 1 && !($4 in all) { all[$4] = $1 } END { exit !(all["0.01"] < all["1e-05"]) }' f.csv ||
    fail "the looser tolerance is not met sooner"

# The report's own figures are such plots, with their data under other headings.
expect_status 0 without_gnuplot "$VIBENCH" report r
plot r --profile data --x nf --tol 1e-2
diff <(tail -n +2 f.csv | cut -d, -f1-5) <(tail -n +2 r/figures/data-profile-nf-tol-1e-02.csv) ||
    fail "the report's profile is not the command's"
plot r -p taji-ball -a extragradient
diff <(sed -n 2,6p f.csv | cut -d, -f1-4) <(sed -n 2,6p r/figures/convergence-natural_residual-taji-ball.csv | cut -d, -f1-4) ||
    fail "the report's curve is not the command's"

rm f.*
while IFS='|' read -r message options; do
    read -ra words <<<"$options"
    expect_refusal "$message" "$VIBENCH" plot r "${words[@]}" -o f
done <<END
did you mean 'tseng'|-a tsen
did you mean 'feasible:eta=0.5'|-a feasible:eta=0.6
chosen twice|-a tseng -a tseng
right after the problem or algorithm|--label x
one label for 2 algorithms|-a feasible:* --label x
did you mean '\\lambda'|--y-label $unknown
they have psi, natural_residual|--y residual
--x: no trace of these runs has 'time'|--x time
the lower limit comes first|--x-limits 5,1
limits of a log axis are positive|--y-limits 0,1
no size such as|--size 4
too narrow for 2 panels|--size 2x2in
no tolerance 1e-03|--profile data --tol 1e-3
does not go with a profile|--profile data --y psi
one for each panel: 2, not 3|--title a --title b --title c
no traces of these runs|--starts 4
END
expect_refusal 'curves need traces' "$VIBENCH" plot hand -o f
expect_refusal 'no run of this folder has nf' "$VIBENCH" plot timed --profile data --x nf -o f
expect_refusal '-o NAME' "$VIBENCH" plot r
[[ -z $(compgen -G 'f.*') ]] || fail "a refusal left files"
