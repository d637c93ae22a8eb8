# cython: language_level=3
"""Hands PyCBC's keywords on as one dict.

A Python function with **keywords unpacks and rebuilds all sixty of them, which is a tenth of a short template's time.
"""


cdef class KeywordCall:
    cdef object load, name

    def __init__(self, load, name):
        self.load, self.name = load, name

    def __call__(self, **keywords):
        return self.load()(self.name, keywords)

    def __reduce__(self):
        return KeywordCall, (self.load, self.name)
