"""The record: its types, its validation, and its bytes."""
