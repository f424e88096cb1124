#!/usr/bin/env bash
# Every quantity of the table reaches every command, and so do those that a method records.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

# listed COMMAND OPTION: the quantities that --help gives for it.
listed() {
    "$VIBENCH" "$1" --help | sed -zE 's/\n {32}/ /g' | sed -n "s/.* --$2 .*: //p" |
        sed 's/ or /, /; s/,//g'
}

run -p taji-ball -a feasible --starts 2 -o all
read -ra stops < <(listed solve stop)
read -ra costs < <(listed plot x)
read -ra columns < <(listed table columns)
[[ ${stops[*]} == psi*error* && ${costs[*]} == iter*nj*projections* ]] || fail "${stops[*]} ${costs[*]}"
for column in "${columns[@]}"; do
    grep -qw "$column" <(head -n 1 all/runs.csv) || fail "runs.csv lacks $column"
    grep -qE ",${column}_(mean|total)" all/summary.csv || fail "summary.csv lacks $column"
done
for stop in "${stops[@]}"; do
    "$VIBENCH" solve taji-ball --stop "$stop" --tol 1e-3 >out 2>err || (($? == 1)) || fail "$(cat err)"
done
expect_status 0 "$VIBENCH" plot all --x nj,projections --y psi -o costs
expect_text costs.csv ,nj,psi
expect_text costs.csv ,projections,psi
expect_status 0 "$VIBENCH" plot all --x nj --profile data -o profile

# A count that no report ranks by is still noted.
cp -r all more
sed -i -E '2,$s/^(([^,]*,){7})/\19/' more/runs.csv
expect_status 0 "$VIBENCH" compare all more
expect_text out 'noted   evaluations of the Jacobian'

# Recorded quantities get columns, which last through resuming and merging.
study=(--plugin "$VIBENCH_BUILD/tests/plugin_halving.so" --plugin "$VIBENCH_BUILD/tests/plugin_unruly.so"
    -p numbered -a halving -a fb-newton --stop natural-residual --tol 0.25)
run "${study[@]}" --starts 1 -o named
expect_text named/runs.csv ,own_gap,step,fingerprint
expect_rows named 1 ',halving,.*,1,0.25,f[0-9a-f]*$'
expect_rows named 1 ',fb-newton,.*,,,f[0-9a-f]*$'
run "${study[@]}" --starts 2 -o named
expect_rows named 1 ',halving,1,.*,1,0.25,f[0-9a-f]*$'
expect_status 0 "$VIBENCH" merge named -o merged --no-report
cmp named/runs.csv merged/runs.csv
expect_status 0 "$VIBENCH" solve numbered "${study[@]:0:4}" -a halving --tol 0.25 --json
expect_text out '"step": 0.5, "own_gap": 0.0,'
sed -i '4s/,0.25,f/,short,f/' named/runs.csv
expect_refusal "named/runs.csv:4: step" "$VIBENCH" run "${study[@]}" -o named

# A spreadsheet may reorder them, but a column of the user's own is never rewritten.
cells merged | awk -F, -v OFS=, '{ kept = $1; $1 = $(NF - 1); $(NF - 1) = kept } NR == 1 { $0 = toupper($0) } 1' |
    sed 's/^\(.*\),\([^,]*;[^,]*\),\([^,]*\)$/\1,"\2",\3/; s/;/,/g' >reordered
cp merged/runs.csv original
cp reordered merged/runs.csv
run "${study[@]}" --starts 2 -o merged
cmp original merged/runs.csv
sed -i -E '1s/,fingerprint$/,id&/; 2,$s/,[^,]*$/,007&/' merged/runs.csv
expect_refusal "would lose the column 'id'" "$VIBENCH" run "${study[@]}" -o merged
