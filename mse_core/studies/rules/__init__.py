"""The kinds of harvest control rule, a file for each."""
