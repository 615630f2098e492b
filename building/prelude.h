/* Read before the C that mypyc makes. It changes how fast that runs, never what it does. */

#include "__native_compiled.h"
#include "__native_internal_compiled.h"

/* Only failing paths call these, so the compiler may move those paths out of the loops. */
__attribute__((cold)) void CPy_AddTraceback(const char *, const char *, int, PyObject *);
__attribute__((cold)) void PyErr_SetNone(PyObject *);

/* To shorten the build. Top levels and wrappers are a third of the C, and run little. */
#ifdef __clang__
#define NOT_OPTIMISED __attribute__((optnone, noinline))
#else
#define NOT_OPTIMISED __attribute__((optimize("O0")))
#endif

/* Three functions of bits.py are single instructions, which Python has no way to name. */
static inline int64_t highest_index(int64_t mask) { return mask ? 63 - __builtin_clzll(mask) : -1; }
static inline int64_t lowest_index(int64_t mask) { return mask ? __builtin_ctzll(mask) : -1; }
static inline int64_t count_bits(int64_t mask) { return __builtin_popcountll(mask); }

/* mypyc asks this after each call whose i64 result might be an error. It changes no memory. */
__attribute__((cold, pure)) PyObject *PyErr_Occurred(void);

/* The usual case of the commonest calls into mypyc's and Python's libraries, inline. Any other
   case goes to the real function. Without the global lock, lists need the real ones throughout. */
#ifndef Py_GIL_DISABLED
#define INLINE static inline

INLINE int is_in_list(PyObject *list, CPyTagged index) {
    return likely(CPyTagged_CheckShort(index) && index >> 1 < (size_t)Py_SIZE(list));
}
INLINE PyObject *borrowed_item(PyObject *list, CPyTagged index) {
    if (is_in_list(list, index)) return ((PyListObject *)list)->ob_item[index >> 1];
    return CPyList_GetItemBorrow(list, index);
}
INLINE PyObject *owned_item(PyObject *list, CPyTagged index) {
    if (is_in_list(list, index)) return Py_NewRef(((PyListObject *)list)->ob_item[index >> 1]);
    return CPyList_GetItem(list, index);
}
INLINE int append_to(PyObject *list, PyObject *item) {
    PyListObject *own = (PyListObject *)list;
    if (Py_SIZE(list) >= own->allocated) return PyList_Append(list, item);
    own->ob_item[Py_SIZE(list)] = Py_NewRef(item);
    Py_SET_SIZE(list, Py_SIZE(list) + 1);
    return 0;
}
INLINE char are_equal_texts(PyObject *one, PyObject *other) {
    if (one == other) return 1;
    if (PyUnicode_CHECK_INTERNED(one) && PyUnicode_CHECK_INTERNED(other)) return 0;
    return PyUnicode_GET_LENGTH(one) == PyUnicode_GET_LENGTH(other) && CPyStr_Equal(one, other);
}
INLINE int is_instance(PyObject *object, PyTypeObject *type) {
    PyTupleObject *ancestors = (PyTupleObject *)Py_TYPE(object)->tp_mro;
    for (Py_ssize_t at = 0; at < Py_SIZE(ancestors); at++)
        if (ancestors->ob_item[at] == (PyObject *)type) return 1;
    return 0;
}

/* Python keeps the ints up to 256, but a model counts its variables further. */
#define KEPT_INTS 8192
__attribute__((weak)) PyObject *kept_ints[KEPT_INTS];
static PyObject *boxed_anew(CPyTagged number) {
    PyObject *object = CPyTagged_StealAsObject(number);
    if (CPyTagged_CheckShort(number) && number >> 1 < KEPT_INTS)
        kept_ints[number >> 1] = Py_NewRef(object);
    return object;
}
INLINE PyObject *boxed(CPyTagged number) {
    if (likely(CPyTagged_CheckShort(number) && number >> 1 < KEPT_INTS && kept_ints[number >> 1]))
        return Py_NewRef(kept_ints[number >> 1]);
    return boxed_anew(number);
}

#define CPyList_GetItem owned_item
#define CPyList_GetItemShort owned_item
#define CPyList_GetItemBorrow borrowed_item
#define CPyList_GetItemShortBorrow borrowed_item
#define PyList_Append append_to
#define CPyStr_Equal are_equal_texts
#define CPyStr_EqualLiteral(text, literal, length) are_equal_texts(text, literal)
#define CPyTagged_StealAsObject boxed
#undef PyObject_TypeCheck
#define PyObject_TypeCheck is_instance
#endif
