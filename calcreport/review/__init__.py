"""Proof checking from records alone: tracing, comparing revisions, and holding others' figures against ours."""
