"""The roles of the checks, figures, tables and parts of walls, slopes and ground models."""

from calcreport.engine.roles import DRAWING

# The checks that the table of all sections shows, beside that of global stability.
BASE_SLIDING = "base_sliding"
OVERTURNING = "overturning"
BEARING = "bearing"
LAYER_SLIDING = "layer_sliding"
RUPTURE = "rupture"
PULLOUT = "pullout"
CONNECTION = "connection"

# Figures.
FORCE_DIAGRAM = "force_diagram"
TENSION_CHART = "tension_chart"
FORCE_CHART, LENGTH_CHART = "design_chart.force", "design_chart.length"
ELEVATION = f"{DRAWING}.elevation"

# The parts that a short section keeps.
STEPS = "steps"
CONDITIONS = "conditions"
STRETCHES = "stretches"
CLOSING = "closing"
GOVERNS = "governs"
REMEDIES = "remedies"

# The tables of a section, beside those of these parts.
STRATA = "strata"
POINTS = "points"
PRODUCT_PROPERTIES = "product_properties"
COMPRESSION = "compression"
BEARING_STRATA = "bearing_strata"
PRIMARY_LAYERS, SECONDARY_LAYERS = "primary_layers", "secondary_layers"
LAYER_FORCES, LAYER_CHECKS, LAYER_RATIOS = "layer_forces", "layer_checks", "layer_ratios"
WEDGES, WORST_WEDGES, WEDGE_SHARES = "wedges", "worst_wedges", "wedge_shares"
SPACING = "spacing"

# The further tables of a short section.
COEFFICIENTS = "coefficients"
EXTERNAL_FORCES = "external_forces"
WORST_CHECKS = "worst_checks"

# The tables of a whole wall.
SECTIONS = "sections"
LEVELS = "levels"
PRODUCTS = "products"
SCHEDULE, TYPICAL_LAYERS = "schedule", "typical_layers"
CUTTING_LIST = "cutting_list"
BILL = "bill"
CORNERS, CLOSING_VOLUMES = "corners", "closing_volumes"
VOLUMES, SHARED_VOLUMES = "volumes", "shared_volumes"

#: A column of products' names, which are text even where they look like numbers.
PRODUCT_NAME = "product_name"
