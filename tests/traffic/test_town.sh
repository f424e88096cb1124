#!/usr/bin/env bash
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"
cp "$VIBENCH_SOURCE"/tests/traffic/town_*.tntp .
declare -r town=traffic:net=town_net.tntp,trips=town_trips.tntp

# expect_value NAME VALUE: a line of the last `solve`.
expect_value() {
    awk -v name="$1" -v value="$2" '$1 == name { ok = ($2 - value) ^ 2 < 1e-14 } END { exit !ok }' out ||
        fail "$1 is not $2: $(cat out)"
}

# expect_flows SPEC FLOWS
expect_flows() {
    expect_status 0 "$VIBENCH" solve "$1" -a interior-point --tol 1e-18 --outputs flows.csv "${@:3}"
    local -r flows=$(awk -F, 'NR > 1 { printf "%s>%s:%g ", $1, $2, int($3 * 1e6 + 0.5) / 1e6 }' flows.csv)
    [[ $flows == "$2 " ]] || fail "$1 has the flows $flows"
    expect_value relative_gap 0
}

# Both open routes from 1 to 2 then take 7: 1 + 6 and 2 + 1 + (4/2)².
declare -r equilibrium="1>4:11 4>2:6 4>5:4 5>2:4 4>3:1 3>2:2 5>90:0 2>1:0"
expect_flows "$town" "$equilibrium"
expect_value objective 42.83333333
expect_text flows.csv "from,to,flow,cost"
[[ ! -s err ]] || fail "a warning without cause: $(cat err)"
expect_flows "$town" "$equilibrium" --start 2
declare -r tolled="1>4:11 4>2:4 4>5:6 5>2:6 4>3:1 3>2:2 5>90:0 2>1:0"
expect_flows "$town,toll_factor=7" "$tolled"
sed '1i <TOLL FACTOR> 7' town_net.tntp >tolled.tntp
expect_flows traffic:net=tolled.tntp,trips=town_trips.tntp "$tolled"
expect_flows "$town,distance_factor=5" "1>4:11 4>2:8 4>5:2 5>2:2 4>3:1 3>2:2 5>90:0 2>1:0"

# vary net|trips SED-SCRIPT: the town's spec with that file changed.
vary() {
    sed -E "$2" "town_$1.tntp" >varied.tntp
    echo "${town/town_$1/varied}"
}
expect_flows "$(vary trips 's/ :/ ,/g')" "$equilibrium"
expect_flows "$(vary trips 's/ : +/,/g')" "$equilibrium"
expect_flows "$(vary net 's/999/inf/')" "$equilibrium"
expect_flows "$(vary net 's/\ttoll/\tcritical speed/'),toll_factor=7" "$equilibrium"

# With the road from 4 to 5 closed, all ten take the direct one: 10 + 10²/2, and 1.5 on the others.
declare -r direct="1>4:11 4>2:10 4>5:0 5>2:0 4>3:1 3>2:2 5>90:0 2>1:0"
for time in inf Inf ''; do
    closed=$(vary net "s/^(\t4\t5\t0\t1\t)2/\1$time/")
    expect_flows "$closed" "$direct" --start 2
    expect_value objective 61.5
    grep -qx '4,5,.*,' <(tr -d '\r' <flows.csv) || fail "a closed link has a cost"
done
expect_status 0 "$VIBENCH" solve "$closed" -a feasible-newton --json
expect_text out '"flow": ['
expect_status 0 "$VIBENCH" check "$closed"

expect_status 0 "$VIBENCH" solve "$(vary net 's/^\t1\t4\t999\t0\t0\t0/\t1\t4\t0\t0\t0\t1/')" -a interior-point
expect_text err "a capacity and a free flow time of 0 (1 here)"
declare -r one_time='s/^((\t[0-9]+){4}\t)[0-9.]+/\10.75/'
expect_status 0 "$VIBENCH" solve "$(vary net "$one_time")" -a interior-point
[[ ! -s err ]] || fail "a warning without cause: $(cat err)"
expect_status 0 "$VIBENCH" solve "$(vary net "$one_time; /^\t5\t2/s/1\t;/0;/")" -a interior-point
expect_text err "an asymmetric network"

# A ring of 200,000 links, which a trip from every node goes round, would take a hundred terabytes.
awk 'BEGIN { for (i = 0; i < 2e5; i++) print i, (i + 1) % 2e5, 1, 1, 1, 1, 1 }' >ring_net.tntp
awk 'BEGIN { for (i = 0; i < 2e5; i++) print "Origin", i "\n" (i + 199999) % 2e5, ": 1;" }' >ring_trips.tntp
expect_refusal "200000 origins on 200000 links make about 4e+10 variables" \
    "$VIBENCH" solve traffic:net=ring_net.tntp,trips=ring_trips.tntp

# At the start all ten take the direct road, at 11 where the other takes 3.
expect_status 1 "$VIBENCH" solve "$town" --max-iter 0
expect_value relative_gap 0.7174887892
expect_value infeasibility 0
expect_status 1 "$VIBENCH" solve "$town" --max-iter 0 --json
expect_text out '"flow": [11.0, 10.0, 0.0,'
expect_status 0 "$VIBENCH" check "$town"
expect_refusal "no table of outputs" "$VIBENCH" solve josephy --outputs flows.csv

# refuse net|trips SED-SCRIPT MESSAGE
refuse() {
    sed -E "$2" "town_$1.tntp" >bad.tntp
    expect_refusal "$3" "$VIBENCH" solve "${town/town_$1/bad}"
}
refuse net "\$d" "<NUMBER OF LINKS> is 8, but the file has 7"
refuse net 's/0\.25/0,25/' "bad.tntp: line 13: free flow time: '0,25' is not a number: write a decimal point"
refuse net 's/0\.25/-1/' "outside the range"
refuse net 's/0\.25//' "the line has 9 fields, but the first link has 10"
refuse net 's/^\t4\t2\t1/\t4\t2\t0/' "needs a capacity"
refuse net 's/NODE> 4/NODE> 5/' "from zone 1 to zone 2, but no route"
refuse net 's/0\.25/inf/' "with 1 link closed by a free flow time of inf: there are trips from zone 1 to zone 3"
refuse net 's/0\.25/nan/' "not a number"
refuse trips 's/ : +10\.0/ , 10,5/' "write a decimal point"
refuse net d "no links"
refuse trips 's/3 :/7 :/' "zone 7 has trips, but no link"
refuse trips 's/3 :/3/' "expected 'destination : trips;'"
refuse trips '/:/d' "no trips"
expect_refusal "this is a trip table" "$VIBENCH" solve traffic:net=town_trips.tntp,trips=town_net.tntp
expect_refusal "not a trip table" "$VIBENCH" solve traffic:net=town_net.tntp,trips=town_net.tntp

sed '$d' town_trips.tntp >short.tntp
expect_status 0 "$VIBENCH" solve traffic:net=town_net.tntp,trips=short.tntp -a interior-point
expect_text err "the trips add up to 16, but <TOTAL OD FLOW> is 18"
