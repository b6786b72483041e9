"""The drawings of a whole wall."""
