#!/usr/bin/env bash
# Every table compiles: with awkward names, mathematics, or more rows and columns than a page holds.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"
{ command -v pdflatex && kpsewhich booktabs.sty; } >/dev/null || skip "pdflatex or booktabs is missing"

awkward_folder awkward
printf 'table,problem,algorithm,iter,psi,grad_norm,t_avg,source\n#1_%%,p&q,a,3,1e-9,1e-4,0.5,A & B\n' \
    >awkward/published.csv
expect_status 0 without_gnuplot "$VIBENCH" report awkward
compile_latex booktabs awkward/tables/*.tex

new_folder formulas
add_runs formulas p a 1
# shellcheck disable=SC2016
expect_status 0 "$VIBENCH" table formulas -a a --label 'FBF $\lambda_k$' -o costs \
    --caption '$\|\bar x^*_{k+1}-\hat\alpha\|\leq\frac{1}{\sqrt k}\log k$, $x'\''\in\mathbb{R}^n_+$, $\text{a_b}\ $.'
compile_latex booktabs costs.tex

# Every command that labels may use, without any package.
mapfile -t commands < <(cd "$VIBENCH_SOURCE/harness/report/write" &&
    grep -ohP '\{"\\\K\\[A-Za-z]+(?=",)' symbols.c formula.c)
((${#commands[@]} > 200)) || fail "only ${#commands[@]} commands were found"
mkdir pieces
for ((first = 0; first < ${#commands[@]}; first += 20)); do
    # shellcheck disable=SC2016
    caption=$(printf '$x^2%s{R}{2}_1$ ' "${commands[@]:first:20}")
    expect_status 0 "$VIBENCH" table formulas --caption "$caption" -o "pieces/$first"
done
# shellcheck disable=SC2016
expect_status 0 "$VIBENCH" table formulas --caption '$\operatorname*{argmin}_x^2{\rm f}~\bm\alpha$' -o pieces/last
compile_latex booktabs pieces/*.tex

new_folder large
for problem in {1..45}; do
    for algorithm in {1..14}; do
        add_runs large "problem-$problem" "algorithm-$algorithm" "$problem" "$algorithm"
    done
done
expect_status 0 without_gnuplot "$VIBENCH" report large
expect_text large/tables/by-problem-iter.tex "(continued)"
compile_latex booktabs,graphicx large/tables/*.tex
! grep -E 'Overfull|too large' all.log || fail "a table does not fit the page"
