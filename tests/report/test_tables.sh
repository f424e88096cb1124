#!/usr/bin/env bash
# The numbers in summary.csv and the tables, from runs written by hand.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"

new_folder r
add_runs r easy a 2 4 4 4 5 5 7 9
add_runs r easy b 3 5 5 5 6 6 8 10
add_runs r mixed a 10 20 30
add_runs r mixed b 1 x500 x500
add_runs r hopeless a x1
add_runs r hopeless b x1
cat >r/published.csv <<'END'
table,problem,algorithm,starts,iter,psi,source,remark,nf,t_avg,note
Table 1,easy,a,10,5.5,1e-12,A. Author,,20,0.27,Mind the gap.
,easy,b,10,9,,,,7,0.4
,hopeless,a,,3,,,
,absent,a,,3,–,,
END
expect_status 0 without_gnuplot "$VIBENCH" report r
expect_text err "gnuplot was not found"
expect_text err "Table 1 has rows that are not in the study: a on absent."
expect_text err "published.csv has columns that are not shown: remark"
expect_text out "Solved by no algorithm: hopeless."
[[ -s r/figures/profile-nf.gp && -s r/report.html && ! -e r/figures/profile-nf.png ]] ||
    fail "without gnuplot, all but the pictures should be written"

expect_text r/summary.csv problem,algorithm,runs,solved,iter_mean,nf_mean,psi_mean,grad_norm_mean,t_avg_mean,seconds_mean,
expect_cell r/summary.csv easy,a iter_mean 5
expect_cell r/summary.csv easy,a iter_sd 2.13809
expect_cell r/summary.csv easy,a iter_median 4.5
expect_cell r/summary.csv easy,a seconds_mean 0.0006
expect_cell r/summary.csv mixed,b iter_mean 1
expect_cell r/summary.csv mixed,b iter_sd ""
expect_cell r/summary.csv mixed,b success 0.333333
expect_cell r/summary.csv hopeless,a iter_mean ""

# One lucky success is not the best, and three starts support no other.
expect_text r/tables/by-problem-iter.md "| mixed | 20 | 1 (1/3) |"
expect_text r/tables/by-problem-iter.tex 'easy & \textbf{\boldmath 5} & 6'
expect_text r/tables/by-problem-iter.md "| hopeless | – (0/1) | – (0/1) |"

# Eight wins of eight have p = 2/2⁸, which Holm's correction doubles.
expect_cell r/tables/pairs-iter-by-problem.csv easy,b,a p 0.0078125
expect_cell r/tables/pairs-iter-by-problem.csv easy,b,a p_holm 0.015625
expect_cell r/tables/pairs-iter-by-problem.csv easy,b,a better B
expect_cell r/tables/pairs-iter-by-problem.csv mixed,b,a better ""
expect_text r/tables/pairs-iter.csv a,b,10,0,1,1,

expect_cell r/tables/table-1.csv easy,a iter_published 5.5
expect_cell r/tables/table-1.csv easy,a verdict agrees
expect_cell r/tables/table-1.csv easy,b verdict differs
expect_cell r/tables/table-1.csv hopeless,a verdict differs
expect_cell r/tables/table-1.csv absent,a verdict "not run"
expect_cell r/tables/table-1.csv easy,a nf_verdict differs
expect_cell r/tables/table-1.csv easy,a t_avg_verdict near
expect_cell r/tables/table-1.csv easy,b nf_verdict agrees
expect_cell r/tables/table-1.csv easy,b t_avg_verdict differs
expect_text r/tables/table-1.md "| 5 | 5.5 | −0.5 | agrees | 6 | 20 | −14 | differs | 0.2500 | 0.2700 | −0.0200 | near |"
expect_text r/tables/table-1.md "Mind the gap. Published figures: A. Author."

[[ $(head -n 2 r/figures/profile-iter.csv) == $'ratio,a,b\n1,0.83333333333333'*,0.0833333333333* ]] ||
    fail "profile-iter.csv starts with $(head -n 2 r/figures/profile-iter.csv)"
for table in r/tables/*.md r/tables/*.tex; do
    expect_text "$table" "Failures: "
done

# As a spreadsheet would save it, with the columns and the rows in another order.
mkdir saved
cp r/published.csv saved
{
    printf '\xef\xbb\xbf'
    { head -n 1 r/runs.csv && echo ,,,,,,,,,,,,, && tail -n +2 r/runs.csv | tac; } |
        sed -E 's/^([^,]*),(.*)$/\2,\1\r/; y/,./;,/'
} >saved/runs.csv
expect_status 0 without_gnuplot "$VIBENCH" report saved
diff -r -x runs.csv r saved || fail "a spreadsheet's copy gives another report"

# Algorithms that run on only some problems: the rivals take 2 and 8 times as long.
new_folder some
add_runs some p ours 9 9 9 9 9 9
add_runs some q ours 9 9 9 9 9 9
add_runs some p first 19 19 19 19 19 19
add_runs some q second 79 79 79 79 79 79
add_runs some q third x0 x0 x0 x0 x0 x0
expect_status 0 without_gnuplot "$VIBENCH" report some
expect_text some/report.html "ours is the fastest on 2 of the 2 problems"
expect_text some/report.html "takes 4.00 times as long"
expect_text out "so their success rates are not compared."
expect_text err "Not every algorithm ran on every instance"
expect_cell some/tables/by-problem-seconds-ratio.csv q, second 8

awkward_folder awkward
expect_status 0 without_gnuplot "$VIBENCH" report awkward
expect_narrow out
! grep -rE --include='*.csv' '(^|,)"?=1' awkward/{summary.csv,tables,figures} || fail "a formula in a CSV file"
expect_text awkward/tables/overview.md '| \[x\]\|\*y\* --é α 水 |'

new_folder wide
for name in {1..8}; do
    add_runs wide "$(printf 'problem%.0s' {1..20})" "$(printf 'algorithm%.0s' {1..15})$name" "$name" x1
done
expect_status 0 without_gnuplot "$VIBENCH" report wide
expect_narrow out

expect_refusal "no such folder" "$VIBENCH" report nowhere
mkdir empty
expect_refusal runs.csv "$VIBENCH" report empty
echo "Table 1,easy,a,10,five,,," >>r/published.csv
expect_refusal "published.csv:6" without_gnuplot "$VIBENCH" report r
sed -i '$s/.*/Total,,,,20,,,/' r/published.csv
expect_refusal "published.csv:6: the row names neither" without_gnuplot "$VIBENCH" report r
add_runs r easy a 2
expect_refusal "is there twice" "$VIBENCH" report r
new_folder r
rm r/published.csv
expect_status 0 "$VIBENCH" report r
expect_text out "0 runs"
