# The loop `check_steps` of ``check.py``, compiled, since a learnt refutation can have a hundred million hints.


cdef int read_numbers(str step, vector[int]& numbers) except -1:
    """Read integers of up to nine digits, with no leading zero, no sign on 0, and one space between any two."""
    cdef int value = 0, digits = 0, sign = 1
    cdef Py_UCS4 letter
    numbers.clear()
    for letter in step + " ":
        if "0" <= letter <= "9" and digits < 9 and (value or not digits) and (value or sign == 1 or letter != "0"):
            value, digits = 10 * value + <int>letter - 48, digits + 1
        elif letter == " " and digits:
            numbers.push_back(sign * value)
            value, digits, sign = 0, 0, 1
        elif letter == "-" and sign == 1 and not digits:
            sign = -1
        else:
            raise Invalid("a step is not a clause, then 0, then the numbers of some clauses")


def check_steps(int statements, list facts, list steps, image):
    """Raise `Invalid` unless the steps lead from the facts, whose literals must exist, to the empty clause."""
    cdef vector[vector[int]] clauses = facts
    cdef vector[int] numbers, clause
    cdef vector[size_t] false_in = vector[size_t](2 * <size_t>statements + 1)  # the last step that made a literal false
    cdef size_t now = 0, i
    cdef int literal, symmetry, open_literals, last_open = 0
    for step in steps:
        now += 1
        if now % 1024 == 0:
            tick()
        read_numbers(step, numbers)
        clause.clear()
        for literal in numbers:
            if literal == 0:
                break
            if abs(literal) > statements:
                raise Invalid("a step has a statement that does not exist")
            clause.push_back(literal)
            false_in[statements + literal] = now
        if clause.size() + 1 >= numbers.size():
            raise Invalid("a step is not a clause, then 0, then the numbers of some clauses")
        symmetry = -min(0, numbers[clause.size() + 1]) if clause.size() + 3 == numbers.size() else 0
        for i in range(clause.size() + 1 + (symmetry > 0), numbers.size()):
            if numbers[i] < 1 or <size_t>numbers[i] > clauses.size():
                raise Invalid("a step names a clause that does not come before it")
            open_literals = 0
            for literal in clauses[numbers[i] - 1]:
                if symmetry:
                    literal = image(symmetry, literal)
                if false_in[statements + literal] != now:
                    open_literals, last_open = open_literals + 1, literal
            if open_literals != (i + 1 < numbers.size()):
                raise Invalid("a step does not follow from its clauses")
            if open_literals:
                false_in[statements - last_open] = now
        clauses.push_back(clause)
    if not steps or not clause.empty():
        raise Invalid("the last step is not the empty clause")
