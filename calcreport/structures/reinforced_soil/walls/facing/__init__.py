"""The face: connections, secondary layers and the top courses."""
