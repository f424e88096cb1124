/* How readers see a number. CSV always has every digit, and fractions for percentages. */
#ifndef VIB_HARNESS_QUANTITIES_NOTATION_H
#define VIB_HARNESS_QUANTITIES_NOTATION_H

typedef enum vib_notation {
    VIB_AS_TEXT,
    VIB_AS_LABEL,       /* text that may hold mathematics, as in label.h */
    VIB_AS_COUNT,       /* 12 */
    VIB_AS_TENTHS,      /* 12.3, 12 */
    VIB_AS_HUNDREDTHS,  /* 1.23 */
    VIB_AS_FRACTION,    /* 0.1234 */
    VIB_AS_PERCENT,     /* 12.3, for 0.123 */
    VIB_AS_SIGNIFICANT, /* 1.23e-04, 0.0123, 1.23, 123 */
    VIB_AS_VALUE,       /* the same, but with no exponent for the sake of other quantities */
    VIB_AS_SCIENTIFIC,  /* 1.23e-03 */
    VIB_AS_PROBABILITY, /* 0.012, 1.2e-05 */
    VIB_AS_PRECISE      /* 1.2345678 */
} vib_notation;

#endif
