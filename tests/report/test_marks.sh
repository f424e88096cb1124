#!/usr/bin/env bash
# Costs that must not win, or must be marked, and successes that are doubted.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"

# Each rival fails once at great cost, which would leave the silent one cheapest if it were charged
# twice the dearest success.
new_folder r
add_runs r p first 5 x900 5
add_runs r p second x900 5 6
add_runs r p silent 1 1 1
sed -i '/silent/s/solved,1,/solved,,/' r/runs.csv
sed -i '1s/$/,doubt/; /second",3/s/$/,far away/' r/runs.csv
expect_status 0 without_gnuplot "$VIBENCH" report r
expect_text r/report.html "No clear difference in iterations between first"
expect_text r/report.html "Iterations are unknown, and win nothing, for silent (3 solved runs)."
expect_cell r/tables/overview.csv silent iter_geomean ""
expect_text r/tables/by-problem-iter.md "| 5 (2/3) | 5.5 (2/3) | – (3 unknown) |"
expect_text r/tables/pairs-iter.csv first,silent,2,0,0,
[[ $(tail -n 1 r/figures/profile-iter.csv) == *,0 ]] || fail "an unknown count is in the profile"

expect_text r/report.html "doubts 1 solved run, which may be far from a solution: second (1 of 2), on p."
expect_cell r/summary.csv p,second doubted 1
expect_cell r/summary.csv p,first doubted 0
expect_cell r/tables/overview.csv second doubted 1
expect_text r/tables/by-problem-solved.md "66.7 (1 doubted)"
expect_text r/tables/doubts.csv "p,second,3,,far away,vibench solve"

# feasible-newton needs the fewest evaluations here, since it works on F's matrix.
expect_status 0 "$VIBENCH" run -p hp-hard:n=5 -a feasible-newton -a extragradient -a tseng \
    --stop natural-residual --tol 1e-3 --starts 8 -j 1 --no-report -o real
sed -i -E 's/^( *)"spec": "tseng",/&\n\1"language": "Python",/' real/manifest.json
expect_status 0 without_gnuplot "$VIBENCH" report real
grep -qE "Fewest evaluations of F.*F alone: (extragradient|tseng) " real/report.html ||
    fail "evaluations: $(cat out)"
expect_text real/tables/by-problem-nf.md "| feasible-newton† | extragradient | tseng |"
grep -qE '^\| hp-hard[^|]*\| [0-9.]+ \|.*\*\*' real/tables/by-problem-nf.md || fail "† is best in NF"
expect_text real/tables/by-problem-nf.csv "problem,feasible-newton,extragradient,tseng,"
expect_text real/tables/by-problem-iter.md "| feasible-newton | extragradient | tseng |"
expect_text real/report.html "‡ Ran in Python: tseng."
expect_status 0 "$VIBENCH" table real -o real/tables/mine
for table in overview by-problem-seconds by-problem-seconds-ratio pairs-seconds spread-seconds mine; do
    expect_text "real/tables/$table.md" "tseng‡"
    expect_text "real/tables/$table.md" "‡ Ran in Python."
done
