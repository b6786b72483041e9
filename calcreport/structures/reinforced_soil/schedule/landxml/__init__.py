"""Design and ground profiles from a LandXML file, as walls with stations."""
