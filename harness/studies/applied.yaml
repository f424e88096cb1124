description: feasible-newton against PETSc's best settings on ten problems from applications, on various sets
plugins: [petsc, applied]
starts: 3
time_limit: 3
traces: 0

# Each problem meets the three fastest of at least 12 settings. A label has the Krylov method's
# relative tolerance, if that is fixed, and bt if steps backtrack.
problems:
  - name: glacier
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls CG SSOR(1.6) 0.1, rsls CG SSOR(1.8) 0.3, rsls CG SSOR(1.8)]
  - name: water
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls LU dense rows, rsls LU, rsls LU bt]
  - name: dispatch
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls LU shift 0.0001 bt, ssls LU shift 0.001 bt, ssls LU shift 1e-05 bt]
  - name: torsion
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls LU, ssls GMRES ILU(1) 0.3, ssls BiCGStab ILU 0.1]
  - name: granular
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls BiCGStab ILU 0.1, ssls GMRES SSOR 0.1, ssls GMRES SSOR(1.3) 0.3]
  - name: rough # fb-newton takes over 3 s
    algorithms: [feasible-newton, interior-point,
                 rsls GMRES plain 0.1, rsls GMRES Jacobi 0.01, rsls GMRES plain 0.001]
  - name: mineral
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls BiCGStab ILU 0.1 bt, ssls GMRES ILU 0.01 bt, ssls BiCGStab ILU 0.01 bt]
  - name: alloy
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls GMRES SSOR 0.1, rsls GMRES ILU 0.01, rsls BiCGStab ILU 0.1]
  - name: bandwidth # fb-newton takes over 3 s
    algorithms: [feasible-newton, interior-point,
                 ssls GMRES ILU 0.01 bt, ssls GMRES ILU 0.001 bt, rsls LU dense rows]
  - name: admission
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls LU, ssls LU bt, rsls KLU bt]

algorithms:
  - feasible-newton
  - fb-newton
  - interior-point
  - {name: "petsc-rsls:linear=bcgs,rtol=0.1,search=basic", label: rsls BiCGStab ILU 0.1}
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.6,rtol=0.1,search=basic
    label: rsls CG SSOR(1.6) 0.1
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.8,search=basic
    label: rsls CG SSOR(1.8)
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.8,rtol=0.3,search=basic
    label: rsls CG SSOR(1.8) 0.3
  - {name: "petsc-rsls:linear=gmres,rtol=0.01,search=basic", label: rsls GMRES ILU 0.01}
  - name: petsc-rsls:linear=gmres,preconditioner=jacobi,rtol=0.01,search=basic,shift=0
    label: rsls GMRES Jacobi 0.01
  - name: petsc-rsls:linear=gmres,preconditioner=eisenstat,rtol=0.1,search=basic
    label: rsls GMRES SSOR 0.1
  - name: petsc-rsls:linear=gmres,preconditioner=none,rtol=0.001,search=basic,shift=0
    label: rsls GMRES plain 0.001
  - name: petsc-rsls:linear=gmres,preconditioner=none,rtol=0.1,search=basic,shift=0
    label: rsls GMRES plain 0.1
  - {name: "petsc-rsls:linear=klu", label: rsls KLU bt}
  - {name: "petsc-rsls:linear=lu,search=basic", label: rsls LU}
  - {name: "petsc-rsls:linear=lu", label: rsls LU bt}
  - {name: "petsc-rsls:linear=lu,amd_dense=1,search=basic", label: rsls LU dense rows}
  - {name: "petsc-ssls:linear=bcgs,rtol=0.01", label: ssls BiCGStab ILU 0.01 bt}
  - {name: "petsc-ssls:linear=bcgs,rtol=0.1,search=basic", label: ssls BiCGStab ILU 0.1}
  - {name: "petsc-ssls:linear=bcgs,rtol=0.1", label: ssls BiCGStab ILU 0.1 bt}
  - {name: "petsc-ssls:linear=gmres,rtol=0.001", label: ssls GMRES ILU 0.001 bt}
  - {name: "petsc-ssls:linear=gmres,rtol=0.01", label: ssls GMRES ILU 0.01 bt}
  - {name: "petsc-ssls:linear=gmres,levels=1,rtol=0.3,search=basic", label: ssls GMRES ILU(1) 0.3}
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,rtol=0.1,search=basic
    label: ssls GMRES SSOR 0.1
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,omega=1.3,rtol=0.3,search=basic
    label: ssls GMRES SSOR(1.3) 0.3
  - {name: "petsc-ssls:linear=lu,search=basic", label: ssls LU}
  - {name: "petsc-ssls:linear=lu", label: ssls LU bt}
  - {name: "petsc-ssls:linear=lu,shift=0.0001", label: ssls LU shift 0.0001 bt}
  - {name: "petsc-ssls:linear=lu,shift=0.001", label: ssls LU shift 0.001 bt}
  - {name: "petsc-ssls:linear=lu,shift=1e-05", label: ssls LU shift 1e-05 bt}
