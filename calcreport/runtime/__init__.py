"""Worker processes, signals and progress."""
