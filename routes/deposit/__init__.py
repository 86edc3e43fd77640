"""Depositing and reviewing."""
