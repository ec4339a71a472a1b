"""The railway: one package for each subject."""
