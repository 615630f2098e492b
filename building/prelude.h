/* Read before the C that mypyc makes. It changes how fast that runs, never what it does. */

#include "__native_compiled.h"
#include "__native_internal_compiled.h"

/* Only failing paths call these, so the compiler may move those paths out of the loops. */
__attribute__((cold)) void CPy_AddTraceback(const char *, const char *, int, PyObject *);
__attribute__((cold)) void PyErr_SetNone(PyObject *);

/* To shorten the build. Top levels and wrappers are a third of the C, and run little. */
#ifdef __clang__
#define NOT_OPTIMISED __attribute__((optnone, noinline))
#define LITTLE_OPTIMISED
#else
#define NOT_OPTIMISED __attribute__((optimize("O0")))
#define LITTLE_OPTIMISED __attribute__((optimize("Og")))
#endif

/* Three functions of bits.py are single instructions, which Python has no way to name. */
static inline int64_t highest_index(int64_t mask) { return mask ? 63 - __builtin_clzll(mask) : -1; }
static inline int64_t lowest_index(int64_t mask) { return mask ? __builtin_ctzll(mask) : -1; }
static inline int64_t count_bits(int64_t mask) { return __builtin_popcountll(mask); }
