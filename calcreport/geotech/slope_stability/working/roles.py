"""The roles of the checks, figures and tables of slope stability. A figure's role ends with its load case."""

from calcreport.engine.roles import PREVIEW

#: The check of a slip circle or a slip surface against the required factor of safety.
STABILITY = "global_stability"

#: The application shows the circle only where no other surface is drawn, since that figure has the circles too.
CIRCLE, ONLY_CIRCLE = "slip_circle", f"{PREVIEW}.slip_circle"
LEAST_SURFACES, GIVEN_SURFACE = f"{PREVIEW}.least_surfaces", f"{PREVIEW}.given_surface"

CIRCLES = "circles"
VERTICES = "vertices"
SLICES = "slices"
CUT_LAYERS = "cut_layers"
