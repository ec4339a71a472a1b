"""Edits of an act file. Each changes the plain content in place, so that fields unknown to us survive."""
