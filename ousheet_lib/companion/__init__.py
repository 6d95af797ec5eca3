"""What serves only the book: the paper's printed numbers, its examples, and typesetting.

These modules ship with the library so that a downloaded notebook runs anywhere. The general
code never imports them.
"""
