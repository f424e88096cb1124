#!/usr/bin/env bash
# vibench plot: gnuplot draws its scripts without a complaint, and sets their mathematics.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"
command -v gnuplot >/dev/null || skip "gnuplot is not installed"
# shellcheck disable=SC2016
declare -r mathematics='FBF a_b & $\lambda_k^2$'

expect_status 0 "$VIBENCH" run -p taji-ball -p ralph-wright -a extragradient -a tseng -a feasible \
    --vary feasible.eta=0.5,0.9 --stop natural-residual --tol 1e-2,1e-5 --starts 3 -j 1 -o r --no-report

expect_status 0 "$VIBENCH" plot r -a tseng --label "$mathematics" -a feasible --label '{}x_1^2' \
    --y psi,delta --x seconds --starts all -o paper/curves.pdf
expect_text paper/curves.svg '>FBF a_b &amp; <'
grep -qE 'italic[^>]*>λ<' paper/curves.svg || fail "no italic λ"
expect_text paper/curves.svg '>{}x_1^2<'
! grep -F lambda paper/curves.svg || fail "the mathematics is not set"
expect_status 0 "$VIBENCH" plot r --profile performance --x iter,nf --x-scale linear -o paper/profile
expect_status 0 "$VIBENCH" plot r -a tseng -a extragradient -p ralph-wright -p taji-ball --y x1 -o paper/last
expect_status 0 "$VIBENCH" plot r -a tseng -p taji-ball -p ralph-wright --y x1 -o paper/first
expect_text paper/first.svg 'no curves'
for name in curves profile first last; do
    [[ $(head -c 4 paper/$name.pdf) == %PDF && -s paper/$name.png ]] || fail "no $name"
    expect_status 0 env LC_ALL=C.UTF-8 gnuplot paper/$name.gp
    [[ ! -s err ]] || fail "gnuplot complains of $name: $(cat err)"
done
