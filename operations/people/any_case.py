import re


def in_any_case(word: str) -> str:
    """A pattern with each case spelt out: a database in the C locale knows the case of Latin letters only."""
    spellings = (sorted({letter, letter.lower(), letter.upper()}) for letter in word)
    return "".join(f"(?:{'|'.join(map(re.escape, letter))})" for letter in spellings)
