"""The screens of a shift: the desk, the phone, the books, and the stream that keeps them live."""
