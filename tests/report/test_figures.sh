#!/usr/bin/env bash
# Every kind of figure is drawn without a complaint from gnuplot, whatever the names and the runs.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"
command -v gnuplot >/dev/null || skip "gnuplot is not installed"

# expect_figures FOLDER NAME...: each is there, and its script draws it again from another folder.
expect_figures() {
    local name
    for name in "${@:2}"; do
        [[ $(head -c 4 "$1/figures/$name.pdf") == %PDF && -s $1/figures/$name.csv ]] || fail "no $name"
        expect_text "$1/figures/$name.png" PNG
        mv "$1/figures/$name.svg" first.svg
        # In the C locale gnuplot draws the same, but warns about its degree sign.
        expect_status 0 env LC_ALL=C.UTF-8 gnuplot "$1/figures/$name.gp"
        [[ ! -s err ]] || fail "gnuplot complains of $name: $(cat err)"
        cmp first.svg "$1/figures/$name.svg" || fail "$name is redrawn differently"
    done
}

cat >study.yaml <<'END'
problems: [ralph-wright, {name: norm-sum, m: [2, 4, 8], d: 2, n: 2}]
algorithms:
  - {name: feasible, eta: [0.5, 0.9], mix: [optimal, trust-region]}
  - fb-newton
starts: 4
END
expect_status 0 "$VIBENCH" run study.yaml -o r --no-report
expect_status 0 "$VIBENCH" report r --detail 2
expect_text err "cover 2 of 4 problems"
expect_figures r {,data-}profile-{iter,nf,seconds} convergence-{psi,t,delta}-ralph-wright success \
    {iterates,distribution-iter}-ralph-wright scaling-seconds-norm-sum \
    ablation-{ranking-nf,feasible-eta,feasible-mix,heatmap-nf-feasible-eta-mix}
expect_text r/figures/convergence-psi-ralph-wright.svg Ψ
expect_text r/figures/iterates-ralph-wright.svg "fb-newton, leaves X"
! grep -E 'feasible.*leaves X' r/figures/iterates-ralph-wright.gp || fail "feasible is said to leave X"

# gnuplot 5 and 6 read an increment on a log axis differently, so every such axis lists its ticks.
! grep -E '"set logscale [xy];.*tics [^(]' r/figures/*.gp || fail "a log axis has no list of ticks"
new_folder wide
add_runs wide p a 1 1
add_runs wide p b 30 850
expect_status 0 without_gnuplot "$VIBENCH" report wide
expect_status 0 gnuplot wide/figures/profile-iter.gp
labels=$(grep -cE '> ?([01]\.)?[0-9]+<' wide/figures/profile-iter.svg)
((labels == 4 + 6)) || fail "$labels tick labels, not 1, 10, 100 and 1000 across and six up"

# X is a disc in a quadrant, and one panel has all of it.
expect_text r/figures/iterates-ralph-wright.svg "all of X"
# The size is n, and a slope needs three sizes.
expect_text r/figures/scaling-iter-norm-sum.gp ', slope'
expect_status 0 without_gnuplot "$VIBENCH" run -p sun:n=10 -p sun:n=40 -a tseng -a feasible -a popov \
    --stop natural-residual --tol 1e-9 --starts 1 -j 1 -o sizes
[[ $(awk -F, '{ print $NF }' sizes/figures/scaling-iter-sun.csv | xargs) == 'x 10 40' ]] || fail "the sizes are not n"
! grep ', slope' sizes/figures/scaling-iter-sun.gp || fail "two points have a slope"
# Convergence is in the stopping measure, on linear axes, with a closer view of the short runs.
declare -r convergence=sizes/figures/convergence-natural_residual-sun-n10-setorthant.gp
expect_text $convergence 'x_axis_2 = "x_log = 0'
expect_text $convergence 'title_1 = "the first'

# A grid shows a few variants under their full names. Its heat map is set against the default, or
# the best where the grid lacks it, and has no cost where nothing was solved.
for case in 5:default 4:best; do
    expect_status 0 without_gnuplot "$VIBENCH" run -p taji-ball --vary eta=0.1,0.5,0.9,0.99 \
        --vary "delta0=1e-9,0.1,${case%:*},100" --max-iter 12 --starts 2 -j 1 -o grid
    expect_text grid/figures/ablation-heatmap-nf-feasible-eta-delta0.gp "NF / ${case#*:}"
    expect_cell grid/figures/ablation-heatmap-nf-feasible-eta-delta0.csv 0.9,1e-09 ratio ''
    expect_text grid/figures/profile-nf.gp "feasible:eta=0.9,delta0=${case%:*}"
    expect_text grid/figures/profile-nf.gp 'range of 11 others'
done
for name in profile-nf ablation-heatmap-nf-feasible-eta-delta0; do
    expect_status 0 gnuplot grid/figures/$name.gp
done
expect_text grid/figures/ablation-heatmap-nf-feasible-eta-delta0.svg '>none<'

# Choices that are too wide for a column together are all named.
declare -ra habits=(none lie print poison threads gate crash exit)
touch open
expect_status 0 "$VIBENCH" run --plugin "$VIBENCH_BUILD/tests/plugin_unruly.so" -p numbered -a unruly \
    --vary "unruly.does=$(IFS=, && echo "${habits[*]}")" --vary unruly.at=0,2 --starts 1 -o choices
for figure in unruly-does heatmap-nf-unruly-does-at; do
    for name in "${habits[@]}"; do
        expect_text "choices/figures/ablation-$figure.svg" ">$name<"
    done
done

awkward_folder awkward
expect_status 0 "$VIBENCH" report awkward
expect_figures awkward profile-iter success
[[ -z $(find . -name pwned) ]] || fail "gnuplot ran a name"
for figure in profile-iter success; do
    for name in "${awkward_names[@]:0:3}" "${awkward_names[@]:4}"; do
        expect_text "awkward/figures/$figure.svg" "$name"
    done
    expect_text "awkward/figures/$figure.svg" '&lt;/script>&amp;amp;'
done

# gnuplot is given the script's path, in which nothing may run either.
# shellcheck disable=SC2016
odd='|é `touch pwned` "a" '\''b'\'' @c \n'
new_folder "$odd"
add_runs "$odd" p a 1
expect_status 0 "$VIBENCH" report "$odd"
[[ -s $odd/figures/success.pdf && -z $(find . -name pwned) ]] || fail "a folder's name is not text"

new_folder half
add_runs half p a x1 x1
add_runs half p b 2 3
expect_status 0 "$VIBENCH" report half
expect_figures half distribution-iter-p

for runs in 0 7 x7; do
    new_folder single
    add_runs single p a "$runs"
    expect_status 0 without_gnuplot "$VIBENCH" report single
    for name in {,data-}profile-iter success; do
        expect_status 0 env LC_ALL=C.UTF-8 gnuplot "single/figures/$name.gp"
        [[ ! -s err ]] || fail "gnuplot complains of $name: $(cat err)"
    done
done

# One cost is enough, and a run that lacks it is never within a ratio.
mkdir least
printf '%s\n' problem,algorithm,status,iter p,a,solved, p,b,solved,5 >least/runs.csv
expect_status 0 "$VIBENCH" report least
[[ $(cd least/figures && echo *.pdf) == 'data-profile-iter.pdf profile-iter.pdf success.pdf' ]] || fail "figures of absent costs"
expect_text least/figures/profile-iter.csv 1,0,1
