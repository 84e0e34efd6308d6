"""A portal frame in kip and inch, in each form that the native solver takes from a script.

Its laws differ in tension and compression, and its sections about their axis, so that a wrong sign shows.
"""

from kept_commands import Script, add_static

E, HEIGHT, BAY, MASS = 29000.0, 140.0, 240.0, 0.3
STEEL, LOPSIDED, CONCRETE, ELASTIC = 1, 2, 3, 4  # materials of fibres
HINGE, SPRING = 5, 6  # of a rotation, and of a translation
LINEAR, P_DELTA, COROTATIONAL = 1, 2, 3
I_SECTION, ELASTIC_SECTION, HINGE_SECTION = 1, 2, 3


def elastic_column(ops, tag, i, j, transformation=P_DELTA, *flags):
    ops.element("elasticBeamColumn", tag, i, j, 20.0, E, 700.0, transformation, *flags)


def fibre_column(ops, tag, i, j, transformation=P_DELTA, *flags):
    ops.element("forceBeamColumn", tag, i, j, transformation, 1, *flags)


def elastic_beam(ops):
    ops.element("elasticBeamColumn", 3, 3, 4, 15.0, E, 900.0, LINEAR)


def rayleigh(ops):
    ops.rayleigh(0.3, 0.0, 0.0, 0.001)


def nothing(ops):
    pass


def gravity(ops):
    add_static(ops)


def portal(column=fibre_column, beam=elastic_beam, more=nothing, loads=nothing, analysis=gravity, damping=rayleigh):
    """Nodes 1 and 2 are its feet, and 3 and 4 its corners. Elements 1 and 2 are its columns, and 3 is its beam."""
    ops = Script()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, x in ((1, 0.0), (2, BAY)):
        ops.node(tag, x, 0.0)
        ops.fix(tag, 1, 1, 1)
        ops.node(tag + 2, x, HEIGHT, "-mass", MASS, 0.0, 0.0)
    for tag, name in enumerate(("Linear", "PDelta", "Corotational"), 1):
        ops.geomTransf(name, tag)
    ops.uniaxialMaterial("Steel02", STEEL, 50.0, E, 0.02, 18.0, 0.925, 0.15)
    ops.uniaxialMaterial("Hysteretic", LOPSIDED, 40.0, 0.0014, 55.0, 0.05, -60.0, -0.002, -70.0, -0.05, 1, 1, 0, 0)
    ops.uniaxialMaterial("Concrete02", CONCRETE, -5.0, -0.002, -3.0, -0.02, 0.1, 0.4, 100.0)
    ops.uniaxialMaterial("Elastic", ELASTIC, E)
    ops.uniaxialMaterial("Hysteretic", HINGE, 2e3, 0.002, 3e3, 0.1, -4e3, -0.004, -5e3, -0.1, 0.8, 0.5, 0, 0)
    ops.uniaxialMaterial("ElasticPP", SPRING, 60.0, 0.3, -0.9)
    ops.section("WFSection2d", I_SECTION, STEEL, 14.0, 0.5, 10.0, 0.8, 6, 2)
    ops.section("Elastic", ELASTIC_SECTION, E, 20.0, 700.0)
    ops.uniaxialMaterial("Elastic", 11, 20 * E)
    ops.uniaxialMaterial("Hysteretic", 12, 3e3, 1.5e-4, 4e3, 0.01, -4e3, -2e-4, -5e3, -0.01, 1, 1, 0, 0)
    ops.section("Aggregator", HINGE_SECTION, 11, "P", 12, "Mz")
    ops.beamIntegration("Lobatto", 1, I_SECTION, 4)
    column(ops, 1, 1, 3)
    column(ops, 2, 2, 4)
    beam(ops)
    more(ops)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(3, 0.0, -130.0, 0.0)
    ops.load(4, 0.0, -100.0, 0.0)
    loads(ops)
    analysis(ops)
    damping(ops)
    return ops


def loaded(ops, **keys):
    return ops.load_model(**{"length_unit": "in", "force_unit": "kip", "floor_nodes": [3]} | keys)


def giving(*commands):
    def give(ops):
        for name, *args in commands:
            getattr(ops, name)(*args)

    return give


def columns_of(*definitions, element="forceBeamColumn", rule=("Lobatto", 9, 4)):
    """The definitions make section 9."""

    def column(ops, tag, i, j):
        if tag == 1:
            giving(*definitions, ("beamIntegration", rule[0], 9, *rule[1:]))(ops)
        ops.element(element, tag, i, j, P_DELTA, 9)

    return {"column": column}


def columns(*words, element="elasticBeamColumn", first=()):
    return {"column": lambda ops, tag, i, j: giving(*first * (tag == 1), ("element", element, tag, i, j, *words))(ops)}


def adding(*commands, **more):
    return {"more": giving(*commands), **more}


def damped_by(*commands, **more):
    return {"damping": giving(*commands), **more}


def on_spans(*words, **more):
    return {"loads": giving(("eleLoad", *words)), **more}


def brace(element, *words):
    return ("element", element, 9, 1, 4, *words)


def grounded(element, *words):
    """A spring between the corner 4 and a support at the same place."""
    return adding(("node", 9, BAY, HEIGHT), ("fix", 9, 1, 1, 1), ("element", element, 9, 9, 4, *words))


def hinged_beam(*words, tie=(1, 2)):
    return {
        "beam": giving(
            ("node", 5, 0.0, HEIGHT),
            *[("equalDOF", 3, 5, *tie)] * bool(tie),
            ("element", "zeroLength", 9, 3, 5, *words),
            ("element", "elasticBeamColumn", 3, 5, 4, 15.0, E, 900.0, LINEAR),
        )
    }


def nearly_simple_beam(ops):
    """On a soft spring and a pin. Gravity leaves its middle just elastic."""
    ops.uniaxialMaterial("Steel01", 13, 50.0, E, 0.01)
    ops.section("WFSection2d", 9, 13, 14.0, 0.5, 10.0, 0.8, 6, 2)
    ops.beamIntegration("Lobatto", 9, 9, 3)
    ops.uniaxialMaterial("Elastic", 14, 1e5)
    for corner, x in ((3, 0.0), (4, BAY)):
        ops.node(corner + 2, x, HEIGHT)
        ops.equalDOF(corner, corner + 2, 1, 2)
    ops.element("zeroLength", 9, 3, 5, "-mat", 14, "-dir", 3)
    ops.element("forceBeamColumn", 3, 5, 6, LINEAR, 9)


def transformed(ops):
    add_static(ops, handler=("Transformation",))


def in_two_stages(ops):
    add_static(ops)
    giving(("loadConst", "-time", 0.0), ("timeSeries", "Linear", 2, "-factor", 0.5), ("pattern", "Plain", 2, 2))(ops)
    ops.load(4, 0.0, -90.0, 300.0)
    add_static(ops)


def after_a_stray_step(ops):
    """The clock stands at 1 when the four steps begin, so gravity ends at twice its value."""
    ops.setTime(1.0)
    add_static(ops)


def with_clock_reset_first(ops):
    add_static(ops)
    giving(("setTime", 0.0), ("loadConst",))(ops)


def with_modes_first(ops):
    giving(("constraints", "Plain"), ("eigen", 1), ("modalDamping", 0.04))(ops)
    giving(("system", "UmfPack"), ("integrator", "LoadControl", 0.5), ("analysis", "Static"), ("analyze", 2))(ops)


FIBRE = ("section", "Fiber", 9)
TEE = (("patch", "rect", STEEL, 2, 3, 6.0, -5.0, 7.0, 5.0), ("patch", "rect", LOPSIDED, 6, 1, -8.0, -0.6, 6.0, 0.6))
# Thin plates of material 13 on a core of steel
FLANGES = (("patch", "rect", STEEL, 6, 1, -7.0, -1.2, 7.0, 1.2), ("layer", "straight", 13, 2, 1.0, -7.0, 0.0, 7.0, 0.0))
SPAN_LOAD = ("-ele", 3, "-type", "-beamUniform")
SHEAR = ("uniaxialMaterial", "Steel01", 13, 35.0, 6e4, 0.1)
OFFSET = ("geomTransf", "{}", 9, "-jntOffset", 2.0, 10.0, -3.0, -12.0)
HINGES = (HINGE_SECTION, 10.0, I_SECTION, 14.0, ELASTIC_SECTION)
FIBRE_BEAM = giving(("element", "forceBeamColumn", 3, 3, 4, LINEAR, 1))
THREE_SPRINGS = ("-mat", SPRING, SPRING, HINGE, "-dir", 1, 2, 3)
DAMPED_BRACE = giving(brace("truss", 0.5, STEEL, "-rho", 3e-4, "-doRayleigh", 1))
HEAVY = giving(("mass", 3, MASS, MASS, 40.0), ("mass", 4, 2 * MASS, MASS, 0.0))
ON_BOTH = ("-rayleigh", 0.9, 0.0, 0.003, 0.0)
PRESTRESSED = columns_of(
    ("uniaxialMaterial", "InitStrainMaterial", 13, STEEL, 0.0015),
    FIBRE,
    ("patch", "rect", CONCRETE, 10, 1, -10.0, -6.0, 10.0, 6.0),
    ("layer", "straight", STEEL, 2, 1.0, -8.0, 0.0, 8.0, 0.0),
    ("fiber", 9.0, 0.0, 5.0, 13),
    element="dispBeamColumn",
)

FORMS = {
    # Beams
    "elastic beams": columns(20.0, E, 700.0, COROTATIONAL),
    "an elastic beam with a section": columns(ELASTIC_SECTION, P_DELTA),
    "a beam released at i": columns(20.0, E, 700.0, P_DELTA, "-release", 1),
    "a beam released at j": columns(20.0, E, 700.0, P_DELTA, "-release", 2),
    "a loaded beam released at both ends": on_spans(
        "-ele",
        3,
        "-type",
        "-beamUniform",
        -0.2,
        beam=giving(("element", "elasticBeamColumn", 3, 3, 4, 15.0, E, 900.0, LINEAR, "-release", 3)),
    ),
    **{
        f"a loaded beam released at {end}": on_spans(
            *SPAN_LOAD, -0.2, beam=giving(("element", "elasticBeamColumn", 3, 3, 4, 15.0, E, 900.0, LINEAR, *release))
        )
        for end, release in (("i", ("-release", 1)), ("j", ("-release", 2)))
    },
    "the mass and the hinges of beams with offsets": columns(
        *(9, 9, "-mass", 2e-3),
        element="forceBeamColumn",
        first=((OFFSET[0], "PDelta", *OFFSET[2:]), ("beamIntegration", "HingeRadau", 9, *HINGES)),
    ),
    "modified beams": columns(20.0, E, 700.0, 3.6, 4.2, 2.1, P_DELTA, element="ModElasticBeam2d"),
    "force-based beams": columns(COROTATIONAL, 1, "-iter", 20, 1e-10, element="forceBeamColumn"),
    "displacement-based beams": columns_of(FIBRE, *TEE, element="dispBeamColumn", rule=("Legendre", 9, 3)),
    "nonlinearBeamColumn": columns(4, I_SECTION, P_DELTA, "-integration", "Radau", element="nonlinearBeamColumn"),
    "beamWithHinges": columns(*HINGES[:4], E, 20.0, 700.0, P_DELTA, element="beamWithHinges"),
    **{
        f"offsets in a {name} transformation": columns(
            9, 1, element="forceBeamColumn", first=((OFFSET[0], name, *OFFSET[2:]),)
        )
        for name in ("Linear", "PDelta")
    },
    "offsets along a corotational beam": columns(
        9, 1, element="forceBeamColumn", first=(("geomTransf", "Corotational", 9, "-jntOffset", 0.0, 10.0, 0.0, -12.0),)
    ),
    # Integration
    **{rule: columns_of(rule=(rule, I_SECTION, 5)) for rule in ("Legendre", "NewtonCotes", "Trapezoidal")},
    **{
        rule: columns_of(rule=(rule, *HINGES))
        for rule in ("HingeRadau", "HingeRadauTwo", "HingeMidpoint", "HingeEndpoint")
    },
    "a section for each point": columns_of(rule=("Lobatto", 3, I_SECTION, ELASTIC_SECTION, HINGE_SECTION)),
    "UserDefined": columns_of(rule=("UserDefined", 3, I_SECTION, 2, I_SECTION, 0.05, 0.5, 0.9, 0.2, 0.5, 0.3)),
    "FixedLocation": columns_of(rule=("FixedLocation", 3, I_SECTION, 2, I_SECTION, 0.05, 0.5, 0.9)),
    # Sections
    "fibres about their centroid": columns_of(FIBRE, *TEE),
    "fibres about their own axis": columns_of((*FIBRE, "-noCentroid"), *TEE),
    "a skewed patch with a hole of negative area": columns_of(
        FIBRE,
        ("patch", "quad", STEEL, 5, 2, -7.0, -2.0, 8.0, -1.0, 6.0, 1.5, -6.0, 2.0),
        ("patch", "quad", STEEL, 3, 1, -4.0, -1.0, -4.0, 1.0, 5.0, 1.0, 5.0, -1.0),
    ),
    "a part of a ring": columns_of(FIBRE, ("patch", "circ", STEEL, 7, 2, 1.0, 0.0, 7.0, 7.6, 30.0, 340.0)),
    "concrete with bars": columns_of(
        (*FIBRE, "-GJ", 1.0),
        ("patch", "rect", CONCRETE, 8, 2, 10.0, 8.0, -10.0, -8.0),
        ("layer", "straight", STEEL, 3, 0.8, -8.0, -6.0, 7.0, 6.0),
        ("layer", "straight", STEEL, 1, 1.5, 7.0, -6.0, 9.0, 6.0),
        ("layer", "circ", STEEL, 5, 0.6, 0.0, 0.0, 8.0),
        ("layer", "circ", STEEL, 3, 0.4, 0.0, 0.0, 7.0, 100.0, 200.0),
        ("fiber", -8.5, 0.0, 1.0, STEEL),
    ),
    "an elastic fibre off the axis": columns_of(FIBRE, *TEE, ("fiber", 7.0, 0.0, 4.0, ELASTIC)),
    "fibres with residual stresses": columns_of(
        ("uniaxialMaterial", "Steel02", 13, 50.0, E, 0.02, 18.0, 0.925, 0.15, 0.0, 1.0, 0.0, 1.0, -20.0),
        FIBRE,
        *FLANGES,
        ("fiber", 7.0, 0.0, 2.0, 13),
    ),
    "fibres that tire": columns_of(("uniaxialMaterial", "Fatigue", 13, STEEL, "-E0", 0.006), FIBRE, *FLANGES),
    "fibres that break at a strain": columns_of(
        ("uniaxialMaterial", "Fatigue", 13, STEEL, "-max", 0.002), FIBRE, *FLANGES
    ),
    "an elastic section with shear": columns_of(("section", "Elastic", 9, E, 20.0, 700.0, 11000.0, 0.3)),
    "shear added to fibres": columns_of(SHEAR, ("section", "Aggregator", 9, 13, "Vy", "-section", I_SECTION)),
    "an aggregated section": columns_of(SHEAR, ("section", "Aggregator", 9, 12, "Mz", 13, "Vy", 11, "P")),
    # Trusses
    "a truss": adding(brace("Truss", 0.5, LOPSIDED)),
    "a corotational truss": adding(brace("corotTruss", 0.5, LOPSIDED, "-doRayleigh", 1)),
    "a truss of fibres": adding(
        FIBRE, ("fiber", 1.0, 0.0, 0.3, STEEL), ("fiber", 0.0, 0.0, 0.2, LOPSIDED), brace("trussSection", 9)
    ),
    "a truss with a section": adding(
        ("uniaxialMaterial", "Steel01", 13, 25.0, 2e4, 0.02),
        ("section", "Uniaxial", 9, 13, "P"),
        brace("corotTrussSection", 9),
    ),
    "a viscous truss": adding(("uniaxialMaterial", "Viscous", 13, 300.0, 1.0), brace("truss", 2.0, 13)),
    # Springs
    "a hinge in direction 3": hinged_beam("-mat", HINGE, "-dir", 3),
    "a damped hinge in direction 6": hinged_beam("-mat", HINGE, "-dir", 6, "-doRayleigh", 1),
    "a hinge on stiff springs": hinged_beam("-mat", 11, 11, HINGE, "-dir", 1, 2, 6, tie=()),
    "a turned spring": grounded("zeroLength", *THREE_SPRINGS, "-orient", 3.0, 4.0, 0.0, -4.0, 3.0, 0.0),
    "a spring whose y points the other way": grounded("zeroLength", *THREE_SPRINGS, "-orient", 0, 1, 0, 1, 0, 0),
    "a link without length": grounded("twoNodeLink", *THREE_SPRINGS, "-orient", -1.0, 1.0, 0.0),
    "a link": adding(brace("twoNodeLink", "-mat", SPRING, "-dir", 1, "-mass", 0.1, "-doRayleigh")),
    "a link in shear": adding(brace("twoNodeLink", *THREE_SPRINGS, "-shearDist", 0.3)),
    "a link with P-delta": adding(
        ("element", "twoNodeLink", 9, 1, 3, "-mat", 11, SPRING, "-dir", 1, 2, "-pDelta", 0.0, 0.0)
    ),
    "a damper in a link": adding(
        ("uniaxialMaterial", "ViscousDamper", 13, 200.0, 4.0, 0.5), brace("twoNodeLink", "-mat", 13, "-dir", 1)
    ),
    # Constraints
    "a rigid floor": adding(("equalDOF", 3, 4, 1)),
    "a chain of ties": hinged_beam("-mat", HINGE, "-dir", 3) | adding(("equalDOF", 4, 3, 1)),
    "a diaphragm": adding(("rigidDiaphragm", 1, 3, 4), analysis=transformed),
    "a rigid bar": hinged_beam("-mat", HINGE, "-dir", 3, tie=())
    | adding(("rigidLink", "bar", 3, 5), analysis=transformed),
    "a rigid link": {
        "beam": giving(
            ("node", 5, 20.0, HEIGHT + 8),
            ("rigidLink", "beam", 3, 5),
            ("element", "elasticBeamColumn", 3, 5, 4, 15.0, E, 900.0, LINEAR),
        ),
        "loads": giving(("load", 5, 0.0, -20.0, 0.0)),
        "analysis": transformed,
    },
    "supports by their level": adding(
        ("node", 9, 300.0, -5.0), ("fixY", -5.0, 1, 1, 1), ("element", "truss", 9, 9, 4, 0.5, STEEL)
    ),
    # Loads
    "forces and moments": {"loads": giving(("load", 3, 1.5, -10.0, 400.0), ("load", 3, 0.0, -10.0, 0.0))},
    "a span load on an elastic beam": on_spans("-ele", 3, "-type", "-beamUniform", -0.3, 0.01),
    "a span load on a force-based beam": on_spans("-ele", 3, "-type", "beamUniform", -0.5, beam=FIBRE_BEAM),
    "a span load on a beam with shear at one end": on_spans(
        *SPAN_LOAD,
        -0.2,
        beam=giving(
            SHEAR,
            ("section", "Aggregator", 9, 13, "Vy", "-section", I_SECTION),
            ("beamIntegration", "Lobatto", 9, 3, 9, I_SECTION, I_SECTION),
            ("element", "forceBeamColumn", 3, 3, 4, LINEAR, 9),
        ),
    ),
    "a span load under which sway yields the middle first": on_spans(
        *SPAN_LOAD, -0.87, column=elastic_column, beam=nearly_simple_beam
    ),
    "span loads of two patterns": {
        "loads": giving(
            ("eleLoad", *SPAN_LOAD, -0.1), ("pattern", "Plain", 2, 1, "-fact", 1.5), ("eleLoad", *SPAN_LOAD, -0.2)
        )
    },
    "loads along columns": on_spans("-range", 1, 2, "-type", "-beamUniform", 0.01, -0.2),
    "a span load on a displacement-based beam": on_spans(
        "-ele", 3, "-type", "-beamUniform", -0.4, beam=giving(("element", "dispBeamColumn", 3, 3, 4, COROTATIONAL, 1))
    ),
    "prestressed concrete": PRESTRESSED,
    "a tendon of one fibre": adding(
        FIBRE,
        ("fiber", 0.0, 0.0, 0.5, LOPSIDED),
        ("beamIntegration", "Legendre", 9, 9, 2),
        brace("dispBeamColumn", LINEAR, 9),
    ),
    "two stages of gravity": {"analysis": in_two_stages},
    "doubled gravity": {"analysis": after_a_stray_step},
    "a clock that is reset before loadConst": {"analysis": with_clock_reset_first},
    "a constant pattern with a factor": {
        "loads": giving(
            ("timeSeries", "Constant", 2), ("pattern", "Plain", 2, 2, "-fact", 1.5), ("load", 4, 0.0, -40.0, 0.0)
        )
    },
    # Masses
    "a second mass on a node": {"more": HEAVY},
    "the mass of elastic beams": columns(20.0, E, 700.0, P_DELTA, "-mass", 2e-3),
    "the mass of fibre beams": columns(P_DELTA, 1, "-mass", 2e-3, element="forceBeamColumn"),
    "the mass of an undamped truss": adding(brace("truss", 0.5, STEEL, "-rho", 2e-3)),
    # Damping
    "no damping": damped_by(),
    "damping on the trial stiffness": damped_by(("rayleigh", 0.0, 0.003, 0.0, 0.0), more=DAMPED_BRACE),
    "damping on the initial stiffness": damped_by(("rayleigh", 0.4, 0.0, 0.003, 0.0), more=DAMPED_BRACE),
    "initial damping of a law with a corner": damped_by(
        ("rayleigh", 0.0, 0.0, 0.004, 0.0),
        more=giving(("uniaxialMaterial", "Elastic", 13, 100.0, 0.0, E), brace("truss", 0.3, 13, "-doRayleigh", 1)),
    ),
    "initial damping of prestressed concrete": damped_by(("rayleigh", 0.0, 0.0, 0.004, 0.0), **PRESTRESSED),
    "a viscous truss with Rayleigh damping too": damped_by(
        ("rayleigh", 0.0, 0.0, 0.004, 0.0),
        more=giving(("uniaxialMaterial", "Elastic", 13, E, 30.0), brace("truss", 0.5, 13, "-doRayleigh", 1)),
    ),
    "damping before an element": adding(
        ("rayleigh", 0.3, 0.0, 0.004, 0.0), brace("truss", 1.0, STEEL, "-doRayleigh", 1), damping=nothing
    ),
    "a region that wipes out its nodes' damping": damped_by(
        ("rayleigh", 1.0, 0.0, 0.0, 0.001), ("region", 1, "-ele", 1, 77, "-rayleigh", 0.0, 0.0, 0.004, 0.0)
    ),
    "a region of elements only": damped_by(("region", 1, "-eleOnlyRange", 2, 1, *ON_BOTH)),
    "a region of nodes, with the elements between": damped_by(("region", 1, "-node", 1, 3, *ON_BOTH)),
    "a region of nodes only": damped_by(("region", 1, "-nodeOnlyRange", 1, 3, *ON_BOTH)),
    "a region with both": damped_by(("region", 1, "-node", 2, 4, "-eleRange", 1, 1, *ON_BOTH)),
    "a region of zeros, and one used again": damped_by(
        ("region", 1, "-ele", 1), ("region", 1, *ON_BOTH), ("region", 2, "-ele", 1, "-rayleigh", 0.0, 0.0, 0.0, 0.0)
    ),
    "one element's own damping": damped_by(("setElementRayleighDampingFactors", 2, 0.0, 0.0, 0.004, 0.0)),
    "modal damping": damped_by(("eigen", 2), ("modalDamping", 0.05, 0.02), more=HEAVY),
    "modal damping from before gravity": {"analysis": with_modes_first, "damping": nothing, "more": HEAVY},
}
