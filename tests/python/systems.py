"""Pyomo models with redundant equations."""

import math
import random

import pyomo.environ as pyo

STOCKS, SHARES = (4, 3, 10), (0.2, 0.3, 0.5)


def goods(lower=None, stocks=STOCKS, shares=SHARES):
    """One household trades its stocks. With the first price at 1, the others are 2 and 1."""
    m = pyo.ConcreteModel()
    m.p = pyo.Var(range(len(stocks)), bounds=(lower, None), initialize=1)
    m.income = pyo.Expression(expr=sum(m.p[i] * stock for i, stock in enumerate(stocks)))
    m.excess = pyo.Expression(
        m.p.index_set(), rule=lambda m, i: stocks[i] - shares[i] * m.income / m.p[i]
    )
    return m


def economy(sectors=2, unit=1.0, lower=1e-5, seed=1, shock=2.0):
    """The standard CGE model of Hosoe, Gasawa and Hashimoto, calibrated to random accounts, after
    its tariffs are abolished and import prices move.
    Every market is stated, and the wage is fixed."""
    draw = random.Random(seed).uniform
    S, H = range(sectors), range(2)
    X0 = [[unit * draw(10, 40) / sectors for _ in S] for _ in S]
    F0 = [[unit * draw(25, 50) for _ in S] for _ in H]
    Y0 = [F0[0][j] + F0[1][j] for j in S]
    Z0 = [Y0[j] + sum(X0[i][j] for i in S) for j in S]
    tz, tm = ([draw(0.03, 0.2) for _ in S] for _ in range(2))
    M0, E0 = ([unit * draw(5, 15) for _ in S] for _ in range(2))
    D0 = [(1 + tz[i]) * Z0[i] - E0[i] for i in S]
    Q0 = [D0[i] + (1 + tm[i]) * M0[i] for i in S]
    final = [Q0[i] - sum(X0[i]) for i in S]
    Xp0 = [final[i] * draw(0.45, 0.55) for i in S]
    Xg0 = [final[i] * draw(0.2, 0.25) for i in S]
    Xv0 = [final[i] - Xp0[i] - Xg0[i] for i in S]
    Sf, taxes = sum(M0) - sum(E0), sum(tz[i] * Z0[i] + tm[i] * M0[i] for i in S)
    Sg0 = 0.1 * sum(Xg0)
    Td0 = sum(Xg0) + Sg0 - taxes
    Sp0 = sum(Y0) - Td0 - sum(Xp0)

    world = [shock ** draw(-1, 1) for _ in S]  # the prices of imports

    m = pyo.ConcreteModel()
    m.c = pyo.ConstraintList()

    def variables(name, starts, least=lower):
        m.add_component(
            name,
            pyo.Var(range(len(starts)), bounds=(least, None), initialize=dict(enumerate(starts))),
        )
        return m.component(name)

    starts = {"Y": Y0, "Z": Z0, "Xp": Xp0, "Xg": Xg0, "Xv": Xv0, "E": E0, "M": M0, "Q": Q0, "D": D0}
    Y, Z, Xp, Xg, Xv, E, M, Q, D = (variables(*item) for item in starts.items())
    py, pz, pq, pe, pm, pd = (variables(f"p{letter}", [1] * sectors) for letter in "yzqemd")
    F = [variables(f"F{h}", F0[h]) for h in H]
    X = [variables(f"X{i}", X0[i]) for i in S]
    pf = variables("pf", [1, 1])
    rate, Sp, Sg, Td = variables("totals", [1, Sp0, Sg0, Td0]).values()
    Tz = variables("Tz", [tz[i] * Z0[i] for i in S], lower and 0)
    Tm = variables("Tm", [tm[i] * M0[i] for i in S], lower and 0)
    income = sum(pf[h] * sum(F0[h]) for h in H)
    revenue = Td + sum(Tz[i] + Tm[i] for i in S)
    add = m.c.add
    for i in S:
        add(Y[i] == Y0[i] * math.prod((F[h][i] / F0[h][i]) ** (F0[h][i] / Y0[i]) for h in H))
        for h in H:
            add(F[h][i] == F0[h][i] / Y0[i] * py[i] * Y[i] / pf[h])
        for j in S:
            add(X[j][i] == X0[j][i] / Z0[i] * Z[i])
        add(Y[i] == Y0[i] / Z0[i] * Z[i])
        add(pz[i] == (Y0[i] * py[i] + sum(X0[j][i] * pq[j] for j in S)) / Z0[i])
        add(Tz[i] == tz[i] * pz[i] * Z[i])
        add(Tm[i] == 0)
        add(Xg[i] == Xg0[i] / sum(Xg0) * (revenue - Sg) / pq[i])
        add(Xv[i] == Xv0[i] / sum(Xv0) * (Sp + Sg + rate * Sf) / pq[i])
        add(Xp[i] == Xp0[i] / sum(Xp0) * (income - Sp - Td) / pq[i])
        add(pe[i] == rate)
        add(pm[i] == rate * world[i])
        imported, exported = (1 + tm[i]) * M0[i] / Q0[i], E0[i] / (E0[i] + D0[i])
        add(
            Q[i]
            == Q0[i]
            * (imported * (M[i] / M0[i]) ** 0.5 + (1 - imported) * (D[i] / D0[i]) ** 0.5) ** 2
        )
        add(M[i] == M0[i] / Q0[i] * ((1 + tm[i]) * pq[i] / pm[i]) ** 2 * Q[i])
        add(D[i] == D0[i] / Q0[i] * (pq[i] / pd[i]) ** 2 * Q[i])
        add(
            Z[i]
            == Z0[i]
            * (exported * (E[i] / E0[i]) ** 1.5 + (1 - exported) * (D[i] / D0[i]) ** 1.5) ** (2 / 3)
        )
        add(E[i] == E0[i] / Z0[i] * (pe[i] / pz[i]) ** 2 * Z[i])
        add(D[i] == D0[i] / Z0[i] * (pd[i] / pz[i]) ** 2 * Z[i])
        add(Q[i] == Xp[i] + Xg[i] + Xv[i] + sum(X[i].values()))
    add(Td == Td0 / sum(Y0) * income)
    add(Sp == Sp0 / sum(Y0) * income)
    add(Sg == Sg0 / (Td0 + taxes) * revenue)
    add(sum(E.values()) + Sf == sum(world[i] * M[i] for i in S))
    m.factors = pyo.Constraint(H, rule=lambda m, h: sum(F[h].values()) == sum(F0[h]))
    pf[1].fix()
    m.utility = pyo.Expression(expr=math.prod(Xp[i] ** (Xp0[i] / sum(Xp0)) for i in S))
    return m


def distances(lower, count=200):
    """Points in the plane, from the distance of each to four others. Some are known."""
    draw = random.Random(1).uniform
    points = [(i / 2 + draw(1, 2), draw(1, 4)) for i in range(count)]
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(count), range(2), bounds=(lower, None))
    m.c = pyo.ConstraintList()
    for (i, k), x in m.x.items():
        x.fixed = i % 20 == 0 or i == 5
        x.value = points[i][k] + (0 if x.fixed else draw(-0.1, 0.1))
    for i in range(count):
        for j in range(max(0, i - 4), i):
            square = sum((m.x[i, k] - m.x[j, k]) ** 2 for k in range(2))
            m.c.add(square == math.dist(points[i], points[j]) ** 2)
    return m


def pipes(lower, side=30):
    """The flow balances at every node of a grid, and one pressure is given."""
    draw = random.Random(1).uniform
    supply = {(i, j): draw(-1, 1) for i in range(side) for j in range(side)}
    supply[0, 0] -= sum(supply.values())
    m = pyo.ConcreteModel()
    m.x = pyo.Var(list(supply), bounds=(lower, None), initialize=100)
    m.x[0, 0].fix()
    m.c = pyo.ConstraintList()
    for (i, j), inflow in supply.items():
        around = ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))
        drops = [m.x[i, j] - m.x[node] for node in around if node in supply]
        m.c.add(sum(drop + drop**3 for drop in drops) == inflow)
    return m


def decay(lower):
    """Three parameters from forty exact readings."""
    m = pyo.ConcreteModel()
    m.x = x = pyo.Var(range(3), bounds=(lower, None), initialize=1)
    m.c = pyo.Constraint(
        range(40),
        rule=lambda _, t: x[0] * pyo.exp(-x[1] * t / 10) + x[2] == 5 * math.exp(-0.03 * t) + 2,
    )
    return m
