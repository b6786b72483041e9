"""What the application does only for walls and slopes."""
