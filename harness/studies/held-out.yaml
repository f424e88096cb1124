description: feasible-newton against PETSc's best settings on ten problems that no method is tuned on
plugins: [petsc, held_out]
starts: 3
time_limit: 3
traces: 0

# Each problem meets the three fastest of 14 settings. A label has the Krylov method's
# relative tolerance, if that is fixed, and bt if steps backtrack.
problems:
  - name: seepage
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls LU bt, rsls CG SSOR(1.6) 0.1, ssls BiCGStab ILU 0.1]
  - name: denoise # fb-newton takes over 3 s
    algorithms: [feasible-newton, interior-point,
                 ssls LU bt, ssls LU shift 0.0001 bt, ssls GMRES ILU 0.01 bt]
  - name: portfolio
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls GMRES ILU 0.01, rsls GMRES Jacobi 0.01, rsls CG SSOR(1.6) 0.1]
  - name: accounts
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls GMRES ILU 0.01, rsls BiCGStab ILU 0.1, ssls GMRES ILU 0.01 bt]
  - name: furnace
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls LU shift 0.0001 bt, ssls BiCGStab ILU 0.1, rsls BiCGStab ILU 0.1]
  - name: retail
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls GMRES ILU(1) 0.3, ssls GMRES ILU 0.01 bt, rsls LU dense rows]
  - name: storage
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls LU bt, ssls LU shift 0.0001 bt, rsls LU bt]
  - name: truss
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls CG SSOR(1.6) 0.1, rsls LU dense rows, rsls BiCGStab ILU 0.1]
  - name: radiotherapy
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls LU, rsls GMRES Jacobi 0.01, ssls LU bt]
  - name: ecology # fb-newton takes over 3 s
    algorithms: [feasible-newton, interior-point,
                 rsls BiCGStab ILU 0.1, rsls GMRES ILU 0.01, rsls GMRES SSOR 0.1]

algorithms:
  - feasible-newton
  - fb-newton
  - interior-point
  - {name: "petsc-rsls:linear=bcgs,rtol=0.1,search=basic", label: rsls BiCGStab ILU 0.1}
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.6,rtol=0.1,search=basic
    label: rsls CG SSOR(1.6) 0.1
  - {name: "petsc-rsls:linear=gmres,rtol=0.01,search=basic", label: rsls GMRES ILU 0.01}
  - name: petsc-rsls:linear=gmres,preconditioner=jacobi,rtol=0.01,search=basic,shift=0
    label: rsls GMRES Jacobi 0.01
  - name: petsc-rsls:linear=gmres,preconditioner=eisenstat,rtol=0.1,search=basic
    label: rsls GMRES SSOR 0.1
  - {name: "petsc-rsls:linear=lu", label: rsls LU bt}
  - {name: "petsc-rsls:linear=lu,amd_dense=1,search=basic", label: rsls LU dense rows}
  - {name: "petsc-ssls:linear=bcgs,rtol=0.1,search=basic", label: ssls BiCGStab ILU 0.1}
  - {name: "petsc-ssls:linear=gmres,rtol=0.01", label: ssls GMRES ILU 0.01 bt}
  - {name: "petsc-ssls:linear=gmres,levels=1,rtol=0.3,search=basic", label: ssls GMRES ILU(1) 0.3}
  - {name: "petsc-ssls:linear=lu,search=basic", label: ssls LU}
  - {name: "petsc-ssls:linear=lu", label: ssls LU bt}
  - {name: "petsc-ssls:linear=lu,shift=0.0001", label: ssls LU shift 0.0001 bt}
