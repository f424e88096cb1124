#!/usr/bin/env bash
# A study with several tolerances and another stop: its report, and `vibench table`.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"

# study FOLDER TOLERANCES: at 60 iterations, extragradient meets the loosest alone.
study() {
    expect_status 0 without_gnuplot "$VIBENCH" run -p taji-ball -p ralph-wright -a feasible-newton \
        -a extragradient --stop natural-residual --tol "$2" --max-iter 60 --starts 3 -j 1 -o "$1"
    expect_narrow out
}
study r 1e-1,1e-9
expect_text out "(natural residual ≤ 1e-09)"
expect_text r/report.html "<dd>natural residual ≤ 1e-09</dd>"
expect_cell r/tables/by-problem-solved.csv taji-ball extragradient 0
expect_cell r/tables/by-problem-solved-tol-1e-01.csv taji-ball extragradient 1
expect_cell r/tables/tolerances.csv 1e-01,extragradient success 1
[[ $(head -n 1 r/tables/failures.csv) == *,replay,natural_residual ]] || fail "failures lack the measure"

# The looser tolerance reads as a study that stopped there.
study loose 1e-1
! grep Failures out loose/tables/*.md || fail "a footnote about failures, of which there are none"
for file in tables/{by-problem,pairs}-{iter,nf} figures/profile-{iter,nf}; do
    cmp "loose/$file.csv" "r/$file-tol-1e-01.csv" || fail "$file differs"
done
expect_status 1 "$VIBENCH" compare loose r
expect_text err "natural residual ≤ 1e-01, then natural residual ≤ 1e-09"
expect_status 0 "$VIBENCH" run -p taji-ball -a feasible-newton --tol 1e-1 --no-report -o psi
"$VIBENCH" compare psi loose >out 2>err || true
expect_text err "Ψ ≤ 1e-01, then natural residual ≤ 1e-01"

mean=$(awk -F, '$1 == "taji-ball" && $2 == "extragradient" && $4 == 0.1 { sum += $6 }
    END { printf "%.6g", sum / 3 }' r/reached.csv)
expect_status 0 "$VIBENCH" table r -o paper/all.tex
expect_narrow out
expect_text out "0 of 3"
expect_cell paper/all.csv taji-ball,0.1,extragradient nf "$mean"
expect_cell paper/all.csv taji-ball,1e-09,extragradient nf ""
# shellcheck disable=SC2016
expect_text paper/all.tex '\multicolumn{4}{c}{Residual \ensuremath{\leq} $10^{-1}$}'

# shellcheck disable=SC2016 # the dollars are mathematics
{
    expect_status 0 "$VIBENCH" table r -p ralph-wright -p taji-ball --label 'a_b' --tol 0.1 \
        -a extragradient --label 'EG $\lambda$' -a feasible-newton --columns nf,natural-residual \
        --across algorithms --statistic median --caption 'For $\alpha$' -o short
    expect_text short.tex '\caption{For $\alpha'
    expect_text short.tex '{EG $\lambda'
    expect_refusal "--caption" "$VIBENCH" table r --caption '$\input{x}$'
}
[[ $(cut -d, -f1,3 short.csv | tr '\n' ';') == "problem,algorithm;ralph-wright,EG λ;ralph-wright,feasible-newton;a_b,EG λ;a_b,feasible-newton;" ]] ||
    fail "another order: $(cat short.csv)"
expect_cell short.csv "a_b,0.1,EG" nf \
    "$(awk -F, '$1 == "taji-ball" && $2 == "extragradient" && $4 == 0.1 { print $6 }' r/reached.csv | sort -n | sed -n 2p)"
expect_status 0 "$VIBENCH" table r --across problems -o turned
expect_text turned.md "| Tolerance | Algorithm | taji-ball: Solved |"
if { command -v pdflatex && kpsewhich booktabs.sty; } >/dev/null; then
    compile_latex booktabs paper/all.tex short.tex turned.tex r/tables/tolerances.tex
fi

expect_refusal "only 1e-01, 1e-09" "$VIBENCH" table r --tol 1e-5
expect_refusal "no column 'time'" "$VIBENCH" table r --columns iter,time
expect_refusal "twice" "$VIBENCH" table r --columns iter,iter
expect_refusal "twice" "$VIBENCH" table r --tol 1e-1,0.1
expect_refusal "twice" "$VIBENCH" plot r --profile data --tol 1e-1,0.1 -o f
new_folder bare
add_runs bare p a 1
expect_refusal "has 'gap'" "$VIBENCH" table bare --columns gap
cp r/runs.csv kept.csv
expect_refusal "choose another name" "$VIBENCH" table r -o r/runs
cmp kept.csv r/runs.csv || fail "the runs are lost"
