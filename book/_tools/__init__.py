"""Commands that maintain the notebooks. The Makefile runs them."""
