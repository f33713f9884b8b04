# A dense dual simplex method, for programs so small that calling HiGHS would cost many times more than solving them.
#
# Like HiGHS it only suggests points. It calls a program infeasible only when integer arithmetic confirms that.

ctypedef long long big
ctypedef pair[int, big] Term  # a position and its coefficient

cdef enum Outcome:
    FEASIBLE, INFEASIBLE, STUCK

cdef double TINY = 1e-8  # a smaller entry is no pivot


@cython.final
cdef class Simplex:
    """
    Rows Σ c(j) ρ(j) ≥ b over integer boxes, with a positive cost on each unknown.

    A variable is an unknown j ≥ 0, or the surplus of row i, which has the number ~i. Line i of the ``dictionary``
    gives the variable ``basic[i]`` in terms of the ``nonbasic`` ones. The ``place`` of an unknown is k if it is
    ``nonbasic[k]``, and ~i if it is ``basic[i]``.
    """

    cdef vector[int] low, high, basic, nonbasic, place
    cdef vector[vector[Term]] rows
    cdef vector[big] bounds
    cdef vector[vector[double]] dictionary
    cdef vector[double] basic_value, nonbasic_value, cost
    cdef vector[Term] multipliers
    cdef long work

    cdef int add_unknown(self, int low, int high) except -1:
        cdef int unknown = self.low.size()
        self.low.push_back(low)
        self.high.push_back(high)
        self.place.push_back(self.nonbasic.size())
        self.nonbasic.push_back(unknown)
        self.nonbasic_value.push_back(low)
        # Equal costs would make most pivots degenerate. Multiples of the golden ratio spread evenly.
        self.cost.push_back(1 + fmod(unknown * 0.6180339887, 1))
        for i in range(self.dictionary.size()):
            self.dictionary[i].push_back(0)
        return unknown

    cdef int add_row(self, vector[Term]& terms, big bound) except -1:
        cdef size_t width = self.nonbasic.size()
        cdef double surplus = -bound
        self.dictionary.push_back(vector[double](width))
        cdef double* line = self.dictionary.back().data()
        for term in terms:
            surplus += term.second * self.value(term.first)
            if self.place[term.first] >= 0:
                line[self.place[term.first]] += term.second
            else:
                other = self.dictionary[~self.place[term.first]].data()
                for k in range(width):
                    line[k] += term.second * other[k]
        self.basic.push_back(~<int>self.rows.size())
        self.basic_value.push_back(surplus)
        self.rows.push_back(terms)
        self.bounds.push_back(bound)
        return 0

    cdef void set_box(self, int unknown, int low, int high) noexcept:
        cdef int k = self.place[unknown]
        self.low[unknown] = low
        self.high[unknown] = high
        if k >= 0:
            self.move(k, (low if self.cost[k] >= 0 else high) - self.nonbasic_value[k])

    cdef inline double value(self, int unknown) noexcept:
        cdef int k = self.place[unknown]
        return self.nonbasic_value[k] if k >= 0 else self.basic_value[~k]

    cdef Outcome solve(self, long budget) except *:
        """After INFEASIBLE, ``multipliers`` names rows whose sum fails on the whole box."""
        while self.work < budget:
            i = self.leaving()
            if i < 0:
                return FEASIBLE
            shortfall = self.shortfall(i)
            direction = 1.0 if shortfall > 0 else -1.0
            k = self.entering(i, direction)
            if k < 0:
                return INFEASIBLE if self.round_ray(i, direction) else STUCK
            self.move(k, shortfall / self.dictionary[i][k])
            self.pivot(i, k)
            self.work += self.basic.size() * self.nonbasic.size()
            spend(self.basic.size() * self.nonbasic.size())
        return STUCK

    cdef inline double shortfall(self, int i) noexcept:
        """How far the i-th basic variable must move to lie within its bounds."""
        cdef int variable = self.basic[i]
        cdef double value = self.basic_value[i]
        if variable < 0:
            return max(0.0, -value)
        return max(0.0, self.low[variable] - value) + min(0.0, self.high[variable] - value)

    cdef int leaving(self) noexcept:
        """The line whose bound is farthest from the point, or -1 if all bounds hold."""
        cdef int i, best = -1
        cdef double shortfall, norm, farthest = 0
        for i in range(<int>self.basic.size()):
            shortfall = self.shortfall(i)
            if fabs(shortfall) > ZERO:
                line = self.dictionary[i].data()
                norm = TINY
                for k in range(self.nonbasic.size()):
                    norm += line[k] * line[k]
                if shortfall * shortfall > farthest * norm:
                    farthest = shortfall * shortfall / norm
                    best = i
        return best

    cdef int entering(self, int i, double direction) noexcept:
        """The nonbasic variable that moves the i-th basic one this way at the least cost, or -1 if none can."""
        cdef int k, variable, best = -1
        cdef double slope, ratio, least = 1e100, steepest = 0
        for k in range(<int>self.nonbasic.size()):
            slope = direction * self.dictionary[i][k]
            variable = self.nonbasic[k]
            if slope > TINY:
                if variable >= 0 and self.nonbasic_value[k] > self.high[variable] - 0.5:
                    continue
            elif slope > -TINY or variable < 0 or self.nonbasic_value[k] < self.low[variable] + 0.5:
                continue
            ratio = fabs(self.cost[k] / slope)
            if ratio < least - TINY or (ratio < least + TINY and fabs(slope) > steepest):
                least, steepest, best = ratio, fabs(slope), k
        return best

    cdef void move(self, int k, double step) noexcept:
        self.nonbasic_value[k] += step
        for i in range(self.basic.size()):
            self.basic_value[i] += step * self.dictionary[i][k]

    cdef void pivot(self, int i, int k) noexcept:
        """Solve line i for the k-th nonbasic variable, and substitute that in the other lines and in the costs."""
        cdef int j, other, width = self.nonbasic.size(), height = self.basic.size()
        cdef double* solved = self.dictionary[i].data()
        cdef double* line
        cdef double factor = -1 / solved[k]
        solved[k] = -1
        for j in range(width):
            solved[j] *= factor
        for other in range(height + 1):
            line = self.dictionary[other].data() if other < height else self.cost.data()
            if other != i:
                factor, line[k] = line[k], 0
                for j in range(width if fabs(factor) > 1e-12 else 0):
                    line[j] += factor * solved[j]
        self.basic[i], self.nonbasic[k] = self.nonbasic[k], self.basic[i]
        self.basic_value[i], self.nonbasic_value[k] = self.nonbasic_value[k], llround(self.basic_value[i])
        if self.basic[i] >= 0:
            self.place[self.basic[i]] = ~i
        if self.nonbasic[k] >= 0:
            self.place[self.nonbasic[k]] = k

    cdef bint round_ray(self, int i, double direction) except -1:
        """Line i cannot be mended, so it is a sum of rows that fails. Round that to a Farkas certificate."""
        cdef vector[pair[int, double]] weights
        cdef double least = 1e100
        cdef big scale = 1
        if self.basic[i] < 0:
            weights.push_back(pair[int, double](~self.basic[i], 1))
        for k in range(self.nonbasic.size()):
            if self.nonbasic[k] < 0 and 1e-6 < -direction * self.dictionary[i][k] < 1e6:
                weights.push_back(pair[int, double](~self.nonbasic[k], -direction * self.dictionary[i][k]))
        for weight in weights:
            least = min(least, weight.second)
        while scale < 10000:
            self.multipliers.clear()
            for weight in weights:
                # The cap keeps the sums in ``refutes`` far inside 64 bits.
                self.multipliers.push_back(Term(weight.first, llround(min(weight.second / least * scale, 1e6))))
            if self.refutes():
                return True
            scale += 1 + scale // 8
        return False

    cdef bint refutes(self) except -1:
        """In integers: is the greatest value on the box of this sum of rows below what the rows demand?"""
        cdef vector[big] total = vector[big](self.low.size())
        cdef big demanded = 0, greatest = 0
        for multiplier in self.multipliers:
            demanded += multiplier.second * self.bounds[multiplier.first]
            for term in self.rows[multiplier.first]:
                total[term.first] += multiplier.second * term.second
        for j in range(total.size()):
            greatest += total[j] * (self.high[j] if total[j] > 0 else self.low[j])
        return greatest < demanded
