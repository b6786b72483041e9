"""One geometric model of everything at a chainage: the faces, the ground line, the soils and the water."""
