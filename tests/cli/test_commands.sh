#!/usr/bin/env bash
# The command line from end to end, and what it refuses.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

expect_status 0 "$VIBENCH" --version
grep -qxE 'vibench [0-9]+\.[0-9]+\.[0-9]+' out || fail "the version is $(cat out)"
for command in list describe solve run merge report compare check; do
    expect_status 0 "$VIBENCH" --help
    grep -qE "^  $command +[A-Z][a-z]+s .*\.$" out || fail "$command has no summary like the others"
    expect_status 0 "$VIBENCH" "$command" --help
    expect_text out "Usage: vibench $command"
done

expect_status 0 "$VIBENCH" list
for name in feasible norm-sum paper ablation; do
    grep -q "^$name " out || fail "list lacks $name"
done
expect_status 0 "$VIBENCH" describe feasible
expect_text out 'delta_max = 10'
expect_status 0 "$VIBENCH" describe paper
mv out copy.yaml
cp "$VIBENCH_SOURCE/results/published/paper.csv" .
expect_status 0 "$VIBENCH" run copy.yaml --dry-run
expect_text out 'Runs: 560'
[[ ! -e results ]] || fail "a dry run wrote something"

expect_status 0 "$VIBENCH" solve taji-ball --x0 0.1,0.3,0.5,0.7,0.9 --json --trace trace.csv \
    -a feasible:preconditioner=none,cg_tol=1e-12
expect_text out '"status": "solved", "iter": 6, "nf": 7'
expect_text out '"x": [1.76934397'
expect_text out '"y": [], "z": ['
expect_text trace.csv 'iter,psi,grad_norm,'
expect_text trace.csv '0,418.9528'
(($(wc -l <trace.csv) == 8)) || fail "the trace has not one row per iterate"
expect_status 0 "$VIBENCH" solve taji-ball --x0 -50,0,0,0,99 --json
expect_text out '"outside": 0'
expect_status 1 "$VIBENCH" solve taji-ball --max-iter 1
expect_text out max_iter

refuses() {
    expect_refusal "$1" "$VIBENCH" "${@:2}"
}
refuses 'needs a command'
refuses "did you mean 'solve'" slove
refuses "did you mean 'problems'" list problem
refuses "did you mean 'feasible'" describe fesible
refuses "did you mean 'taji-ball'" solve taji-bal
refuses "did you mean 'delta0'" solve taji-ball -a feasible:delta=1
refuses "did you mean '--max-iter'" solve taji-ball --max_iter 3
refuses "did you mean 'paper'" run papr
refuses "did you mean '--tol'" solve taji-ball --tolerance 1
refuses "'--lipschitz'; --help lists them, and a parameter goes in a spec" solve murty --lipschitz 1
refuses "'rosenbrock'; 'vibench list' shows the choices" solve rosenbrock
refuses "'m'; the choices are 'n'" solve murty:m=3
refuses "'benchmark'; the choices are 'list', " benchmark
refuses 'outside the range (0,1)' solve taji-ball -a feasible:eta=2
refuses "'nan' is not a number" solve taji-ball -a feasible:eta=nan
refuses "--tol: 'NaN' is not a number" solve taji-ball --tol NaN
refuses 'decimal comma' solve taji-ball --tol 0,001
refuses '--x0 has 2 values, but taji-ball has 5' solve taji-ball --x0 1,2
refuses "--x0: 'nan'" solve ralph-wright --x0 1,nan
refuses 'norm-sum:m=1000000,d=1000000' solve norm-sum:m=1000000,d=1000000,n=10
refuses 'norm-sum:m=1000000,d=1000000' run -p norm-sum:m=1000000,d=1000000,n=10
refuses 'needs a value' solve taji-ball --seed
refuses 'given twice' solve taji-ball -a feasible -a fb-newton
refuses 'one word too many' solve taji-ball feasible
refuses 'no problems' run
refuses "'tol' is no parameter but a setting" run -p taji-ball --vary tol=1e-4,1e-8
refuses 'eta is given twice' run -p taji-ball --vary eta=0.1 --vary eta=0.2
refuses '--jobs' run -p taji-ball -j 0
refuses 'missing/t.csv: No such file' solve taji-ball --trace missing/t.csv
refuses 'No space left' solve taji-ball --trace /dev/full
[[ ! -e results ]] || fail "a refused study wrote something"
expect_status 2 env PATH=/nowhere "$VIBENCH" run -p taji-ball --slurm
expect_text err 'cannot run sbatch'

for command in list 'solve taji-ball --json'; do
    # shellcheck disable=SC2016 # for the inner shell
    expect_refusal 'standard output: No space left' bash -c '"$0" $1 >/dev/full' "$VIBENCH" "$command"
done

# Plug-ins, by file and by name.
mkdir own
mv victim.so own/
VIBENCH_PLUGIN_PATH=/nowhere:own expect_status 0 "$VIBENCH" describe victim --plugin victim
expect_status 0 "$VIBENCH" list algorithms --plugin unruly.so --plugin ./unruly.so
expect_text out unruly
refuses "no plug-in 'victim'" list --plugin victim
refuses 'No such file' list --plugin victim.so
refuses 'defines no vib_plugin_entry' list --plugin "$VIBENCH_BUILD/libvibench.so"
echo >>own/victim.so
refuses 'already taken' list --plugin own/victim.so --plugin "$VIBENCH_BUILD/tests/plugin_victim.so"
head -c 5000 unruly.so >cut.so
expect_status 2 "$VIBENCH" list --plugin cut.so
expect_text err cut.so

expect_status 0 "$VIBENCH" run -p ralph-wright --starts 2 --no-report -o bare
expect_text bare/summary.csv ralph-wright,feasible,2,2,
[[ ! -e bare/tables && ! -e bare/report.html ]] || fail "--no-report made a report"

# A whole study with its report, and the progress bar on a terminal.
expect_status 0 "$VIBENCH" run -p ralph-wright -a feasible -a fb-newton --starts 2 -o whole
[[ -s out && -s whole/summary.csv ]] || fail "run made no report"
! grep -q $'\r' err || fail "a progress bar was drawn off a terminal"
if script -qec true /dev/null </dev/null >/dev/null 2>&1; then # not in a chroot without terminals
    script -qec "${VIBENCH@Q} run -p taji-ball --no-report" screen </dev/null >/dev/null
    expect_text screen ' of 10 runs'
fi
