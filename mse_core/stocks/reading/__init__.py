"""Readers of users' files. Each gives a draft, or an error that names the place and the cause."""
