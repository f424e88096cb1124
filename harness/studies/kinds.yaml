description: feasible-newton against PETSc's best settings on ten affine problems from applications
plugins: [petsc, kinds]
starts: 3
time_limit: 3
traces: 0

# Each problem meets the three fastest of at least 12 settings. A label has the Krylov method's
# relative tolerance, if that is fixed, and bt if steps backtrack.
problems:
  - name: cube # fb-newton takes over 3 s
    algorithms: [feasible-newton, interior-point,
                 ssls GMRES SSOR(1.5) 0.1, rsls CG SSOR(1.8) 0.1, rsls CG SSOR(1.9)]
  - name: drift # fb-newton takes over 3 s
    algorithms: [feasible-newton, interior-point,
                 ssls GMRES SSOR(1.7) 0.3, ssls GMRES SSOR(1.5) 0.3, ssls GMRES SSOR(1.7) 0.1]
  - name: bearing
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls CG SSOR(1.9), rsls CG SSOR(1.9) 0.3, rsls CG SSOR(1.8) 0.3]
  - name: elastic
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls GMRES SSOR(1.9) 0.3, ssls GMRES SSOR(1.7) 0.3, ssls GMRES SSOR(1.8) 0.3]
  - name: plate
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls CG SSOR(1.8) 0.3, rsls CG SSOR(1.8) 0.1, rsls CG SSOR(1.9) 0.3]
  - name: option
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls BiCGStab SSOR(1.5) 0.1, ssls BiCGStab SSOR(1.4) 0.1,
                 rsls BiCGStab SSOR(1.5) 0.1]
  - name: network # fb-newton and interior-point take over 3 s
    algorithms: [feasible-newton,
                 rsls GMRES Jacobi 0.01, rsls BiCGStab SSOR 0.01, rsls BiCGStab Jacobi 0.01]
  - name: svm # fb-newton takes over 3 s
    algorithms: [feasible-newton, interior-point,
                 ssls GMRES plain 0.03 bt, ssls GMRES plain 0.3 bt, ssls GMRES Jacobi 0.1 bt]
  - name: deblur
    algorithms: [feasible-newton, fb-newton, interior-point,
                 ssls LU band, ssls GMRES ILU 0.3, ssls GMRES ILU 0.1]
  - name: trade
    algorithms: [feasible-newton, fb-newton, interior-point,
                 rsls BiCGStab ILU 0.01, ssls LU, ssls LU bt]

algorithms:
  - feasible-newton
  - fb-newton
  - interior-point
  - {name: "petsc-rsls:linear=bcgs,rtol=0.01,search=basic", label: rsls BiCGStab ILU 0.01}
  - name: petsc-rsls:linear=bcgs,preconditioner=jacobi,rtol=0.01,search=basic
    label: rsls BiCGStab Jacobi 0.01
  - name: petsc-rsls:linear=bcgs,preconditioner=eisenstat,rtol=0.01,search=basic
    label: rsls BiCGStab SSOR 0.01
  - name: petsc-rsls:linear=bcgs,preconditioner=eisenstat,omega=1.5,rtol=0.1,search=basic
    label: rsls BiCGStab SSOR(1.5) 0.1
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.8,rtol=0.1,search=basic
    label: rsls CG SSOR(1.8) 0.1
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.8,rtol=0.3,search=basic
    label: rsls CG SSOR(1.8) 0.3
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.9,search=basic
    label: rsls CG SSOR(1.9)
  - name: petsc-rsls:linear=cg,preconditioner=eisenstat,omega=1.9,rtol=0.3,search=basic
    label: rsls CG SSOR(1.9) 0.3
  - name: petsc-rsls:linear=gmres,preconditioner=jacobi,rtol=0.01,search=basic
    label: rsls GMRES Jacobi 0.01
  - name: petsc-ssls:linear=bcgs,preconditioner=eisenstat,omega=1.4,rtol=0.1,search=basic
    label: ssls BiCGStab SSOR(1.4) 0.1
  - name: petsc-ssls:linear=bcgs,preconditioner=eisenstat,omega=1.5,rtol=0.1,search=basic
    label: ssls BiCGStab SSOR(1.5) 0.1
  - {name: "petsc-ssls:linear=gmres,rtol=0.1,search=basic", label: ssls GMRES ILU 0.1}
  - {name: "petsc-ssls:linear=gmres,rtol=0.3,search=basic", label: ssls GMRES ILU 0.3}
  - name: petsc-ssls:linear=gmres,preconditioner=jacobi,rtol=0.1
    label: ssls GMRES Jacobi 0.1 bt
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,omega=1.5,rtol=0.1,search=basic
    label: ssls GMRES SSOR(1.5) 0.1
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,omega=1.5,rtol=0.3,search=basic
    label: ssls GMRES SSOR(1.5) 0.3
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,omega=1.7,rtol=0.1,search=basic
    label: ssls GMRES SSOR(1.7) 0.1
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,omega=1.7,rtol=0.3,search=basic
    label: ssls GMRES SSOR(1.7) 0.3
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,omega=1.8,rtol=0.3,search=basic
    label: ssls GMRES SSOR(1.8) 0.3
  - name: petsc-ssls:linear=gmres,preconditioner=eisenstat,omega=1.9,rtol=0.3,search=basic
    label: ssls GMRES SSOR(1.9) 0.3
  - {name: "petsc-ssls:linear=gmres,preconditioner=none,rtol=0.03", label: ssls GMRES plain 0.03 bt}
  - {name: "petsc-ssls:linear=gmres,preconditioner=none,rtol=0.3", label: ssls GMRES plain 0.3 bt}
  - {name: "petsc-ssls:linear=lu,search=basic", label: ssls LU}
  - {name: "petsc-ssls:linear=lu,ordering=natural,search=basic", label: ssls LU band}
  - {name: "petsc-ssls:linear=lu", label: ssls LU bt}
