#!/usr/bin/env bash
# shellcheck source=tests/peers/peers.sh
source "$VIBENCH_SOURCE/tests/peers/peers.sh"
use_peer petsc

mkdir temporary
export TMPDIR=$PWD/temporary
export PETSC_OPTIONS=-snes_monitor # a user's own settings must not reach a run
echo -snes_view >.petscrc

for method in petsc-ssls petsc-rsls; do
    expect_all_forms_solved "$method:search=bt"
    expect_refereed "$method"
done
expect_all_forms_solved petsc-ssls:storage=sparse
for method in petsc-ssls petsc-rsls; do # only the second may work in the problem's own matrix
    expect_ending solved hp-hard "$method:shift=0"
    # Rows with one pattern, which PETSc would take as a block.
    expect_ending solved hp-hard "$method:linear=gmres,preconditioner=eisenstat,omega=1.2,rtol=1e-4"
done

declare singular
singular=$(write_lcp singular 0 1 -inf)
for linear in lu,storage=dense lu,storage=sparse,ordering=nd klu umfpack mumps superlu cholesky \
    cholmod mumps-cholesky gmres bcgs,preconditioner=sor cg,preconditioner=icc,levels=1 \
    cg,preconditioner=eisenstat,omega=1.5 cg,preconditioner=hypre,rtol=0.1 \
    gmres,preconditioner=none,storage=dense; do
    expect_ending solved obstacle:n=9 "petsc-rsls:linear=$linear"
    expect_ending 'stalled|stationary|max_iter|domain_error' "$singular" \
        "petsc-rsls:linear=$linear,shift=0" --max-iter 5
done
expect_ending 'stalled|stationary' "$singular" petsc-ssls:shift=0
expect_refusal "storage=dense needs" "$VIBENCH" solve taji -a petsc-ssls:linear=klu,storage=dense \
    --plugin petsc

SLURM_JOBID=1 SLURM_STEP_ID=0 SLURM_NODELIST=node expect_ending solved taji petsc-ssls
PMIX_NAMESPACE=slurm.pmix.1.0 PMIX_RANK=1 expect_ending solved taji petsc-ssls

# Many runs in each of two workers, failures among them.
expect_status 0 "$VIBENCH" run -p "$singular" -p taji-ball -a petsc-ssls:shift=0 -a petsc-rsls:shift=0 \
    --plugin petsc --starts 10 --jobs 2 --no-report -o study
(($(grep -c '^taji-ball,.*,solved,' study/runs.csv) >= 10)) || fail "taji-ball is not solved"
! tail -n +2 study/runs.csv | grep -E ',(crashed|error),' || fail "a failure disturbed later runs"

[[ -z $(ls -A temporary) ]] || fail "MPI left $(ls -A temporary) behind"
if [[ $VIBENCH_SANITIZE != 1 ]] && strace -o /dev/null true 2>/dev/null; then
    strace -f -o calls -e trace=socket,connect,execve "$VIBENCH" solve taji -a petsc-ssls \
        --plugin petsc >/dev/null
    # UCX, which Open MPI 5 links, looks for a local monitoring socket as it is loaded.
    ! grep -v /ucx/ calls | grep -E 'AF_INET|connect\(' || fail "starting MPI used the network"
    (($(grep -c 'execve(' calls) == 1)) || fail "starting MPI ran another program"
fi
