# Arithmetic in a finite field. The one operation is a·x − b·y, so nothing is ever inverted.
#
# Modulo a prime of any size, a number takes ``limbs`` words. The result is divided by R = 2^(64·limbs), as in
# Montgomery's method. A matroid does not see that constant factor, so numbers are never converted to that form.
#
# In a field of higher ``degree``, a number is a polynomial in t. Its coefficients share one word, and R is 1.

from .words cimport word

cdef extern from *:
    """
    #include <stdint.h>
    #include <string.h>
    #define MOST_LIMBS 32
    typedef unsigned __int128 double_word;
    typedef struct {
        int limbs;
        uint64_t inverse;  /* of the prime, modulo 2^64 */
        uint64_t prime[MOST_LIMBS];
        int degree, bits;  /* each coefficient takes this many bits */
        uint64_t power;  /* t^degree, as a polynomial of lower degree */
    } Field;

    /* In characteristic 2, by Horner's rule over the bits of a and b. */
    static inline uint64_t cross_binary(const Field* field, uint64_t a, uint64_t x, uint64_t b, uint64_t y) {
        const int top = field->degree - 1;
        uint64_t sum = 0;
        for (int i = top; i >= 0; i--) {
            uint64_t carry = sum >> top;
            sum = ((sum ^ (carry << top)) << 1) ^ (field->power & -carry);
            sum ^= (x & -((a >> i) & 1)) ^ (y & -((b >> i) & 1));
        }
        return sum;
    }

    /* Add factor · t^shift · x to a list of coefficients, which are left unreduced. */
    static inline void add_polynomial(const Field* field, uint64_t* sum, uint64_t factor, int shift, uint64_t x) {
        const int bits = field->bits;
        const uint64_t mask = ((uint64_t)1 << bits) - 1;
        for (int i = shift; factor && x; i++, x >>= bits) sum[i] += factor * (x & mask);
    }

    /* The prime is odd and has at most 28 bits, so that no sum overflows. */
    static uint64_t cross_polynomials(const Field* field, uint64_t a, uint64_t x, uint64_t b, uint64_t y) {
        const int degree = field->degree, bits = field->bits;
        const uint64_t p = field->prime[0], mask = ((uint64_t)1 << bits) - 1;
        uint64_t sum[64], result = 0;
        memset(sum, 0, 16 * degree);
        for (int i = 0; i < degree; i++, a >>= bits, b >>= bits) {
            add_polynomial(field, sum, a & mask, i, x);
            add_polynomial(field, sum, b & mask ? p - (b & mask) : 0, i, y);
        }
        for (int i = degree - 2; i >= 0; i--) add_polynomial(field, sum, sum[degree + i] % p, i, field->power);
        for (int i = 0; i < degree; i++) result |= (sum[i] % p) << (i * bits);
        return result;
    }

    static inline uint64_t cross_words(uint64_t p, uint64_t inverse, uint64_t a, uint64_t x, uint64_t b, uint64_t y) {
        double_word plus = (double_word)a * x, minus = (double_word)b * y, t = plus - minus;
        uint64_t high = (uint64_t)(t >> 64) + (p & -(uint64_t)(plus < minus));
        uint64_t taken = (uint64_t)(((double_word)((uint64_t)t * inverse) * p) >> 64);
        return high - taken + (p & -(uint64_t)(high < taken));
    }

    /* Add sign·m·x to the two's complement number t, which has ``length`` words. */
    static inline void add_multiple(uint64_t* t, int length, int sign, uint64_t m, const uint64_t* x, int limbs) {
        uint64_t carry = 0;
        for (int i = 0; i < length && (i < limbs || carry); i++) {
            double_word product = (i < limbs ? (double_word)m * x[i] : 0) + carry;
            uint64_t low = (uint64_t)product, old = t[i];
            t[i] = sign > 0 ? old + low : old - low;
            carry = (uint64_t)(product >> 64) + (sign > 0 ? t[i] < old : old < low);
        }
    }

    static inline void cross_limbs(const Field* field, int limbs, uint64_t* out,
                                   const uint64_t* a, const uint64_t* x, const uint64_t* b, const uint64_t* y) {
        uint64_t t[2 * MOST_LIMBS + 1];
        int length = 2 * limbs + 1;
        memset(t, 0, 8 * length);
        for (int i = 0; i < limbs; i++) {
            add_multiple(t + i, length - i, 1, a[i], x, limbs);
            add_multiple(t + i, length - i, -1, b[i], y, limbs);
            add_multiple(t + i, length - i, -1, t[i] * field->inverse, field->prime, limbs);
        }
        while (t[2 * limbs]) add_multiple(t + limbs, limbs + 1, 1, 1, field->prime, limbs);
        memcpy(out, t + limbs, 8 * limbs);
    }

    static inline void combine(const Field* field, uint64_t* out,
                               const uint64_t* a, const uint64_t* x, const uint64_t* b, const uint64_t* y, int count) {
        const int limbs = field->limbs;
        const uint64_t p = field->prime[0], inverse = field->inverse, a0 = *a, b0 = *b;
        if (field->degree > 1 && p == 2) {
            for (int i = 0; i < count; i++) out[i] = cross_binary(field, a0, x[i], b0, y[i]);
        } else if (field->degree > 1) {
            for (int i = 0; i < count; i++) out[i] = cross_polynomials(field, a0, x[i], b0, y[i]);
        } else if (limbs == 1 && p != 2) {
            for (int i = 0; i < count; i++) out[i] = cross_words(p, inverse, a0, x[i], b0, y[i]);
        } else if (limbs == 1) {
            for (int i = 0; i < count; i++) out[i] = (a0 & x[i]) ^ (b0 & y[i]);
        } else if (limbs == 2) {  /* a constant lets the compiler unroll */
            for (int i = 0; i < 2 * count; i += 2) cross_limbs(field, 2, out + i, a, x + i, b, y + i);
        } else {
            for (int i = 0; i < limbs * count; i += limbs) cross_limbs(field, limbs, out + i, a, x + i, b, y + i);
        }
    }
    """
    enum: MOST_LIMBS
    ctypedef struct Field:
        int limbs
        word inverse
        word prime[MOST_LIMBS]
        int degree, bits
        word power

    # out[i] = (a·x[i] − b·y[i]) / R for each i < count. The arrays may be the same, but a and b must lie outside out.
    void combine(const Field* field, word* out, const word* a, const word* x, const word* b, const word* y, int count)


cdef inline bint is_zero(const word* x, int words) noexcept:
    cdef int w
    for w in range(words):
        if x[w]:
            return False
    return True
