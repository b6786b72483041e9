"""The layers: tension, rupture, pull-out and wedges."""
