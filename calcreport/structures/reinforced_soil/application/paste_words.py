"""What engineers call the columns of the tables of walls and soils."""

#: By the form's key, beside the key itself and its label. A heading that could mean two things is left out.
USUAL = {
    "name": "layer|stratum|strata|soil|soil type|type of soil|soil description|description|material|layer name|"
    "soil layer|description of strata|description of soil|layer description|soil name",
    "(name)": "name|product|grade|product name",
    "thickness": "thk|thick|layer thickness|layer thk|stratum thickness|strata thickness",
    "unit_weight": "γ|γb|γt|γ bulk|unit wt|bulk unit weight|bulk unit wt|total unit weight|density|bulk density|"
    "unit weight γ|bulk density γ|bulk density γb|ρ|ρb",
    "friction_angle": "φ|angle of friction|angle of internal friction|internal friction angle|angle of shearing "
    "resistance|effective friction angle|friction angle φ|angle of internal friction φ|angle φ|φ value",
    "cohesion": "c|cohesion c|effective cohesion|c value|cohesion intercept",
    "undrained_strength": "cu|su|undrained shear strength|undrained cohesion|undrained c",
    "elastic_modulus": "E|es|young's modulus|modulus of elasticity",
    "compression_index": "cc",
    "recompression_index": "cr|swelling index",
    "void_ratio": "e|e0|eo|initial void ratio",
    "preconsolidation_pressure": "pc|σp|σc|preconsolidation stress",
    "depth from": "from|top depth|depth of top|from depth",
    "depth to": "to|bottom depth|depth of bottom|to depth",
    "elevation": "elev|height above pad|height above the pad|layer elevation",
    "product": "grade|reinforcement|geogrid|strap|product name|reinforcement type",
    "length": "l|len",
    "horizontal_spacing": "sh",
    "ultimate_strength": "tult|uts|ultimate tensile strength",
    "design_strength": "ltds|design strength",
    "creep_factor": "rfcr",
    "durability_factor": "rfd",
    "installation_factor": "rfid|installation damage factor",
    "coverage_ratio": "rc",
    "revision": "rev|rev no|revision no",
    "source": "certificate",
    "chainage": "ch|chainage km|station",
    "road_level": "frl|finished road level|road rl|proposed road level",
    "top_level": "top of wall|top of facing|wall top level",
    "ground_level": "ogl|ngl|egl|gl|original ground level|existing ground level|natural ground level",
    "x": "distance|offset",
    "y": "level|elevation|rl",
}
#: Known in a bore log, and no input to the calculation.
TESTS = (
    "n|spt|spt n|n value|spt value|spt n value|n spt|corrected n|observed n|n60|ll|pl|pi|liquid limit|plastic limit|"
    "plasticity index|water content|moisture content|natural moisture content|nmc|specific gravity|is classification"
)
