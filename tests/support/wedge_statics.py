"""A second calculation of a wall's sliding, overturning and eccentricity.

Model-computed, and written from statics alone, without sight of the code that it checks.
Metres, kN and kPa, per metre of wall; x runs from the toe into the fill, z up from its underside.

The body is the wall with the soil that rides on it. It is cut off behind by the vertical plane
through the heel's end, or by a plane that leans forward from the heel's top corner to the ground,
or to the back face and then along it. Plane wedges behind the cut are searched by brute force.

Choices that statics leaves open:

Thrust
- The pressure is the growth of the greatest wedge's thrust with depth, in an earthquake too.
- A slip line may be steeper than the vertical, as under a strip that stands over a leaning cut.
- A layer takes the growth that it would have if all the soil, at its true weight, had its strength.
- A leaning plane has the soil's whole friction and cohesion. The vertical plane and the concrete
  have the typed wall friction (none if undrained) and no adhesion.
- Below the heel's top corner every cut takes the vertical plane's pressure. The fill reaches
  down to the heel's end. Below that the soil is the foundation's, with the fill's wall friction.
- A plane leans at most 60°, and at most 88° - φ′ - atan(kh / (1 - kv)): past that it locks.
- Cohesive fill presses at least as hard as water that stands to the top of the unbroken run of
  cohesive layers. On the back face that water acts normally. Within the soil cracks are vertical,
  so the soil over a cracked leaning plane rests on it. A crack adds no uplift. A cohesive
  foundation is cracked only under a cohesive fill; otherwise it merely takes no tension.

Factors
- The thrust and the weights each take their favourable and their unfavourable factor. A permanent
  load goes with the soil under it. What stands over a leaning cut takes the weights' factor,
  though the thrust carries it (this rule alone was written with sight of the code).
  Variable loads act together, with no ψ, and enter the wedge
  multiplied by γQ / γG. All water takes the thrust's factor: in front, under and over the toe too.
- The factor on tan φ′ also divides the tangents of the wall's and the base's friction.
- EC7-DA1 checks overturning in EQU alone, and the rest in A1+M1 and A2+M2.
- The same kh serves all three checks, and kv (0 unless typed) acts both ways. Variable loads stay,
  and they and the trapped soil have inertia. Water together with an earthquake is refused.

Overturning and eccentricity
- Moments are about the toe. The demand is that of the horizontal forces, net of the water in front,
  and of the uplift. A key adds its buoyant weight and no earth pressure. Passive is not counted.
- In each combination the cut that moves the resultant furthest toward the toe is the one that
  forms; only then is the sign dropped. It is measured along the base, and over a third of it.

Sliding
- A key rules out the base itself, and every plane that would cut the concrete. The planes through
  a key's tip, under an inclined base and on a layer's top are level and as wide as the base.
- A layer is weaker if it resists less there than the one above. Its depth is taken from z = 0.
- Cohesion acts on the compressed length (linear, no tension) of the base, and on the whole of a
  deeper plane. The cap of 0.4 N applies on every plane, with N net of the uplift.
- Uplift is linear between the two ends. Trapped soil is saturated below the mean of the two levels.
- Passive resistance is Rankine's (Mononobe-Okabe's in an earthquake), down to the plane at the toe.
  It adds to the resistance, over its own factor only.
"""

import math
from itertools import pairwise, product
from types import SimpleNamespace

import numpy as np

WATER = 9.81
CHECKS = ("sliding", "overturning", "eccentricity")


def _row(name, checks=CHECKS, **changes):
    factors = {
        "permanent": (1.0,), "variable": 1.0, "friction": 1.0, "undrained": 1.0,
        "sliding": 1.0, "overturning": 1.0, "passive": 1.0, "required": 1.0, "kh": 0.0, "kv": 0.0,
    }  # fmt: skip
    return SimpleNamespace(name=name, checks=checks, **(factors | changes))


def _rows(wall):
    code, quake = wall["code"]["name"], wall.get("seismic")
    if quake and (code != "global" or "water" in wall):
        raise ValueError("an earthquake is covered only for a dry wall under 'global'")
    if code == "NTC2018":
        resistance = {"sliding": 1.1, "overturning": 1.15, "passive": 1.4}
        return [_row("A1+M1+R3", permanent=(1.3, 1.0), variable=1.5, **resistance)]
    if code == "EC7-DA1":
        ground, m2 = ("sliding", "eccentricity"), {"friction": 1.25, "undrained": 1.4}
        return [
            _row("A1+M1", ground, permanent=(1.35, 1.0), variable=1.5),
            _row("A2+M2", ground, variable=1.3, **m2),
            _row("EQU", ("overturning",), permanent=(1.1, 0.9), variable=1.5, **m2),
        ]
    if code != "global":
        raise ValueError(f"the code {code!r} is not covered")
    rows = [_row("static", required=1.5)]
    if quake:
        for kv in sorted({quake.get("kv", 0.0), 0.0 - quake.get("kv", 0.0)}):
            rows.append(_row(f"earthquake, kv {kv:+g} down", required=1.1, kh=quake["kh"], kv=kv))
    return rows


# The section


def _layers(tables, top, floor, in_fill):
    layers = []
    for table in tables:
        bottom = floor if table is tables[-1] else max(top - table["thickness"], floor)
        if bottom < top:
            layers.append(SimpleNamespace(soil=table, top=top, bottom=bottom, in_fill=in_fill))
        top = bottom
    return layers


def _section(wall):
    stem, footing = wall["stem"], wall.get("footing", {})
    s = SimpleNamespace(height=stem["height"], batter=stem.get("back_batter", 0.0))
    toe, s.heel, s.thickness = (footing.get(k, 0.0) for k in ("toe", "heel", "thickness"))
    s.top = s.thickness + s.height
    front = toe + stem.get("front_batter", 0.0)
    s.edge = front + stem["top_thickness"]
    s.foot = s.edge + s.batter
    s.width = s.foot + s.heel
    s.base = wall.get("base", {})
    s.tilt = math.radians(s.base.get("inclination", 0.0))
    s.low = -s.width * math.tan(s.tilt)
    s.face = [(0.0, s.thickness), (toe, s.thickness), (front, s.top)]
    s.outline = [(0.0, 0.0), (s.width, s.low), (s.width, s.thickness), (s.foot, s.thickness)]
    s.outline += [(s.edge, s.top), *s.face[::-1]]
    s.concrete = wall.get("concrete", {}).get("unit_weight", 25.0)

    s.key, s.tip = [], s.low
    if key := wall.get("key"):
        left = key.get("offset", s.width - key["width"])
        right, fall = left + key["width"], -math.tan(s.tilt)
        tip = right * fall - key["depth"]
        s.key = [(left, tip), (right, tip), (right, right * fall), (left, left * fall)]
        s.tip = min(tip, s.low)

    xs, zs, s.loads = [s.edge], [s.top], []
    for side in wall.get("ground", []):
        xs.append(xs[-1] + side["length"])
        zs.append(zs[-1] + side.get("rise", 0.0))
        if side.get("surcharge"):
            s.loads.append((xs[-2], xs[-1], side["surcharge"], True))
    for load in wall.get("surcharge", []):
        start = s.edge + load.get("distance", 0.0)
        variable = load.get("nature", "variable") == "variable"
        s.loads.append((start, start + load.get("width", 1e4), load["pressure"], variable))
    s.ground = (xs, zs)
    s.breaks = sorted({*xs, *(x for load in s.loads for x in load[:2] if x < 1e3)})

    s.foundation = _layers(wall["foundation"], 0.0, -1e3, False)
    lower = [{"top": min(u.top, s.low), "bottom": min(u.bottom, s.low)} for u in s.foundation]
    s.layers = _layers(wall["backfill"], s.top, s.low, True)
    s.layers += [
        SimpleNamespace(**vars(u) | cut) for u, cut in zip(s.foundation, lower, strict=True)
    ]
    s.layers[0].top = 1e3  # ground that rises above the wall is of the first fill
    water = wall.get("water", {"behind": -1e3})
    s.behind = water["behind"]
    s.front = water.get("front", min(0.0, s.behind))
    s.embedment = wall.get("embedment", {}).get("depth", 0.0)
    s.passive = wall.get("assumptions", {}).get("passive", "none") == "rankine"
    s.capped = wall["code"]["name"].startswith("EC7")
    s.layer_planes = [u.top for u in s.foundation[1:] if -s.width / 4 <= u.top < s.tip]
    return s


def _bands(layers, level, buoyant=False):
    """(bottom, top, unit weight) of each band of soil, split at the water's level."""
    bands = []
    for layer in layers:
        dry = layer.soil["unit_weight"]
        wet = layer.soil.get("saturated_unit_weight", dry) - WATER * buoyant
        split = min(max(level, layer.bottom), layer.top)
        bands += [(split, layer.top, dry), (layer.bottom, split, wet)]
    return [band for band in bands if band[1] > band[0]]


def _weigh(polygon, bands):
    """Weight of an anticlockwise polygon, and that weight times its x and its z (Green)."""
    weight = times_x = times_z = 0.0
    for (x1, z1), (x2, z2) in pairwise([*polygon, *polygon[:1]]):
        for bottom, top, gamma in bands:
            a, b = min(max(z1, bottom), top), min(max(z2, bottom), top)
            if a == b:
                continue
            for z, simpson in ((a, 1), ((a + b) / 2, 4), (b, 1)):
                x = x1 + (x2 - x1) * (z - z1) / (z2 - z1)
                part = gamma * (b - a) * simpson / 6 * x
                weight += part
                times_x += part * x / 2
                times_z += part * z
    return np.array([weight, times_x, times_z])


def _column(bands, z):
    """Weight of a unit column from z = 0 up to z."""
    return sum(g * (np.clip(z, lo, hi) - min(max(0.0, lo), hi)) for lo, hi, g in bands)


def _mean_column(bands, z1, z2):
    """Mean of `_column` along a straight line: a wedge's weight is a sum of these round it."""

    def integral(z):
        total = 0.0
        for lo, hi, gamma in bands:
            start, inside = min(max(0.0, lo), hi), np.clip(z, lo, hi)
            total = total + gamma * (inside - start) * (z - (inside + start) / 2)
        return total

    level = np.abs(z2 - z1) < 1e-6
    mean = (integral(z2) - integral(z1)) / np.where(level, 1.0, z2 - z1)
    return np.where(level, _column(bands, z1), mean)


def _strength(layer, undrained, row):
    """Design φ, c and whether they are undrained."""
    soil = layer.soil
    if "undrained_strength" in soil and (undrained or "friction_angle" not in soil):
        return 0.0, soil["undrained_strength"] / row.undrained, True
    return _angle(soil["friction_angle"], row), soil.get("cohesion", 0.0) / row.friction, False


def _angle(degrees, row):
    return math.atan(math.tan(math.radians(degrees)) / row.friction)


def _load_between(loads, left, right):
    total = np.zeros(np.broadcast(left, right).shape)
    for start, end, pressure in loads:
        total += pressure * (np.clip(right, start, end) - np.clip(left, start, end))
    return total


# The cuts and their wedges


def _cuts(s, rows):
    """Each cut as (name, top, joint, end). The first is the vertical plane."""
    corner = (s.width, s.thickness)
    deepest = min([s.tip, *s.layer_planes])
    surface = float(np.interp(s.width, *s.ground))
    cuts = [("vertical plane", (s.width, surface), corner, (s.width, deepest))]
    friction = max(u.soil.get("friction_angle", 0.0) for u in s.layers if u.in_fill)
    swing = max(math.degrees(math.atan(r.kh / (1 + r.kv))) for r in rows)
    limit = math.radians(min(60.0, 88.0 - friction - swing))
    if s.width - s.edge < 1e-9:
        return cuts
    # A load's edge is a kink in the search, which a regular grid would miss.
    edges = [x for x in s.breaks if s.edge < x < s.width]
    for x in [*np.linspace(s.edge, s.width, 14, endpoint=False), *edges]:
        top = (float(x), float(np.interp(x, *s.ground)))
        lean = math.atan2(s.width - x, top[1] - s.thickness)
        if lean <= limit:
            name = f"plane leaning {math.degrees(lean):.1f}° to the ground"
            cuts.append((name, top, top, corner))
    if s.heel == 0:
        return [*cuts, ("back face", (s.edge, s.top), corner, corner)]
    first = math.atan2(s.width - s.edge, s.height)
    for lean in np.linspace(first, limit, 10)[1:] if first < limit else ():
        rise = s.heel / (math.tan(lean) - s.batter / s.height)
        joint = (s.foot - s.batter * rise / s.height, s.thickness + rise)
        name = f"plane leaning {math.degrees(lean):.1f}° to the back face at z = {joint[1]:.2f}"
        cuts.append((name, (s.edge, s.top), joint, corner))
    return cuts


def _pieces(s, cuts):
    """The upper and the lower straight piece of the cuts, with trial wedges [cut, node, exit]."""
    top, joint, end = (np.array([cut[i] for cut in cuts]) for i in (1, 2, 3))
    reach = s.top * np.geomspace(0.004, 20.0, 130)
    marks = np.maximum(np.array(s.breaks), top[:, :1]) + 1e-9
    exit_x = np.sort(np.hstack([top[:, :1] + reach, marks]))
    line_x = np.hstack([top[:, :1], exit_x])
    line_z = np.interp(line_x, *s.ground)
    exit_z = line_z[:, None, 1:]
    levels = {s.behind, s.low, s.tip, *(u.bottom for u in s.layers)}
    levels = np.array([z for z in levels if end[0, 1] <= z < s.top])
    soils = {total: _bands(s.layers, s.behind, buoyant=not total) for total in (False, True)}
    over = {}
    for total, bands in soils.items():
        steps = np.diff(line_x) * _mean_column(bands, line_z[:, :-1], line_z[:, 1:])
        over[total] = np.cumsum(steps, axis=1)[:, None]
    pieces = []
    for a, b in ((top, joint), (joint, end)):
        drop = a[:, 1:] - b[:, 1:]
        slant = (b[:, :1] - a[:, :1]) / np.maximum(drop, 1e-12)
        even = a[:, 1:] - drop * np.linspace(0, 1, 21)
        z = -np.sort(-np.hstack([even, np.clip(levels, b[:, 1:], a[:, 1:])]))
        x = a[:, :1] + slant * (a[:, 1:] - z)
        p = SimpleNamespace(x=x, z=z, slant=slant, exit_x=exit_x, top=top, weight={})
        p.dx, p.dz = exit_x[:, None] - x[..., None], exit_z - z[..., None]
        p.square = p.dx**2 + p.dz**2
        # A slip line that is steeper than one to a nearer exit has passed through the air.
        steepness = np.arctan2(p.dz, p.dx)
        p.buried = steepness <= np.minimum.accumulate(steepness, axis=2) + 1e-9
        for total, bands in soils.items():
            under = (x - a[:, :1]) * _mean_column(bands, a[:, 1:], z)
            slip = p.dx * _mean_column(bands, z[..., None], exit_z)
            p.weight[total] = over[total] - under[..., None] - slip
            over[total] = over[total] - under[:, -1:, None]
        p.in_soil = (np.arange(len(cuts)) > 0)[:, None] & bool(pieces)
        p.mid_x, p.mid_z = (x[:, 1:] + x[:, :-1]) / 2, (z[:, 1:] + z[:, :-1]) / 2
        p.drop = -np.diff(z)
        pieces.append(p)
    return pieces


def _growth(pieces, n, strength, wall_friction, loads, row):
    """For the first n cuts in one soil, the (H, V) that each cell adds to the greatest thrust."""
    phi, cohesion, total = strength
    above_h = above_v = np.zeros((n, 1))
    cells = []
    for p in pieces:
        in_soil, slant, dx, dz = p.in_soil[:n], p.slant[:n], p.dx[:n], p.dz[:n]
        angle = np.arctan(slant) + np.where(in_soil, phi, wall_friction)
        adhesion = cohesion * in_soil * (p.z[:n, :1] - p.z[:n])
        known_h, known_v = above_h - adhesion * slant, above_v + adhesion
        weight = p.weight[total][:n] + _load_between(loads, p.top[:n, :1], p.exit_x[:n])[:, None]
        # Resolving across the slip plane's reaction leaves the thrust as the only unknown.
        across_x = dx * math.cos(phi) + dz * math.sin(phi)
        across_z = dz * math.cos(phi) - dx * math.sin(phi)
        push = (weight * (1 + row.kv) - known_v[..., None]) * across_z
        push += (weight * row.kh - known_h[..., None]) * across_x
        push -= cohesion * math.cos(phi) * p.square[:n]
        share = np.cos(angle)[..., None] * across_x + np.sin(angle)[..., None] * across_z
        possible = p.buried[:n] & (share > 1e-7)
        thrust = np.divide(push, share, out=np.full(push.shape, -np.inf), where=possible).max(2)
        thrust = np.where(p.z[:n] < p.z[:n, :1] - 1e-9, thrust, 0.0)
        h, v = known_h + thrust * np.cos(angle), known_v + thrust * np.sin(angle)
        cells.append((np.diff(h), np.diff(v)))
        above_h, above_v = h[:, -1:], v[:, -1:]
    return cells


def _thrust(s, pieces, strengths, loads, row, memo):
    """The (H, V) of soil and water on each cell of the two pieces."""
    forces = [np.zeros((2, *p.drop.shape)) for p in pieces]
    bands = _bands(s.layers, s.behind)
    mouth, typed = None, 0.0
    for layer, strength in zip(s.layers, strengths, strict=True):
        phi, cohesion, total = strength
        if layer.in_fill:
            typed = _angle(layer.soil.get("wall_friction", 0.0), row)
        if cohesion == 0:
            mouth = None
        elif mouth is None and layer.in_fill:
            mouth = layer.top
        if layer.top <= pieces[1].z[0, -1]:
            continue
        n = len(pieces[0].z) if layer.in_fill else 1
        case = (n, strength, min(typed, phi), loads)
        if (known := (*case, row.kh, row.kv)) not in memo:
            memo[known] = _growth(pieces, *case, row)
        for p, force, (h, v) in zip(pieces, forces, memo[known], strict=True):
            z, drop, slant = p.mid_z[:n], p.drop[:n], p.slant[:n]
            water = WATER * np.maximum(s.behind - z, 0.0) * drop
            if not total:
                h, v = h + water, v + water * slant
            if cohesion > 0:
                if mouth is not None:
                    head = np.minimum(mouth, p.top[:n, 1:]) - z
                    water = np.maximum(water, WATER * head * drop)
                soil = _column(bands, np.interp(p.mid_x[:n], *s.ground)) - _column(bands, z)
                resting = soil * drop * slant + _load_between(loads, p.x[:n, :-1], p.x[:n, 1:])
                cracked_v = np.where(p.in_soil[:n], resting * (1 + row.kv), water * slant)
                h, v = np.maximum(h, water), np.where(h < water, cracked_v, v)
            inside = (layer.bottom <= z) & (z < layer.top) & (drop > 0)
            force[:, :n] += np.where(inside, [h, v], 0.0)
    return forces


def _thrust_above(pieces, forces, level):
    """H, V, H z and V x on each cut, down to a level."""
    upper, lower = (
        (np.array([h, v, h * p.mid_z, v * p.mid_x]) * (p.mid_z > level)).sum(axis=2)
        for p, (h, v) in zip(pieces, forces, strict=True)
    )
    lower[:, 1:] += lower[:, :1]  # below the heel's corner all cuts follow the vertical plane
    return upper + lower


# The body


def _riding_soil(s, cuts):
    bands, weights = _bands(s.layers, s.behind), []
    for i, (_, top, joint, _) in enumerate(cuts):
        polygon = [(s.foot, s.thickness), (s.width, s.thickness), joint]
        if i == 0 or joint == top:
            polygon += [top, *[v for v in zip(*s.ground, strict=True) if v[0] <= top[0]][::-1]]
        weights.append(_weigh(polygon, bands))
    return np.array(weights).T


def _riding_loads(s, loads, reach):
    total = np.zeros((3, len(reach)))
    for start, end, pressure in loads:
        length = np.clip(reach, start, end) - start
        x = start + length[:, None] * (np.arange(8) + 0.5) / 8
        z = np.interp(x, *s.ground)
        total += pressure * length * np.array([np.ones(len(reach)), x.mean(1), z.mean(1)])
    return total


def _over_cuts(s, cuts, loads):
    """W and W x of the soil and the loads over each cut's piece in the soil."""
    bands, sums = _bands(s.layers, s.behind), []
    for _, _, joint, _ in cuts:
        edges = [s.width, *[x for x in s.ground[0][::-1] if joint[0] < x < s.width], joint[0]]
        ground = [(x, float(np.interp(x, *s.ground))) for x in edges]
        ends = _riding_loads(s, loads, np.array([joint[0], s.width]))
        sums.append(_weigh([joint, (s.width, s.thickness), *ground], bands) + np.diff(ends)[:, 0])
    weight, times_x, _ = np.array(sums).T
    return np.array([0 * weight, weight, 0 * weight, times_x])


def _planes(s):
    """The base, then the level planes: each with what its body weighs and the water on it."""
    concrete = [(-1e3, 1e3, s.concrete)]
    soil = _bands(s.foundation, (s.behind + s.front) / 2)
    wall, key = _weigh(s.outline, concrete), _weigh(s.key, concrete)
    pond = _weigh([*s.face, (0.0, s.top)], [(-1e3, s.front, WATER)])
    levels = [("the base", None)]
    if s.tip < 0:
        levels.append(("the key's tip" if s.key else "the level of the heel's underside", s.tip))
    levels += [(f"the top of the layer at z = {z:.2f}", z) for z in s.layer_planes]
    planes = []
    for name, level in levels:
        p = SimpleNamespace(name=name, is_base=level is None, pond=pond)
        if p.is_base:
            p.toe, p.heel, p.tilt = 0.0, s.low, s.tilt
            p.weight = wall + key
            afloat = _weigh(s.key, [(-1e3, (s.behind + s.front) / 2, WATER)])
            p.pond = pond - afloat
        else:
            p.toe, p.heel, p.tilt = level, level, 0.0
            trapped = [(0.0, level), (s.width, level), (s.width, s.low), (0.0, 0.0)]
            p.weight = wall + key + _weigh(trapped, soil) - _weigh(s.key, soil)
        p.length = s.width / math.cos(p.tilt)
        near, far = max(s.front - p.toe, 0.0), max(s.behind - p.heel, 0.0)
        p.front = WATER * near**2 / 2
        p.front_moment = p.front * (p.toe + near / 3)
        p.uplift = WATER * (near + far) / 2 * p.length
        p.uplift_moment = WATER * (near + 2 * far) / 6 * p.length**2
        planes.append(p)
    return planes


def _resultant(plane, thrust, weight, factor, row):
    """Forces along and across a plane, and moments about the toe, for each cut."""
    h, v, h_moment, v_moment = factor * thrust
    horizontal = h - factor * plane.front + row.kh * weight[0]
    vertical = v + factor * plane.pond[0] + (1 + row.kv) * weight[0]
    cos, sin = math.cos(plane.tilt), math.sin(plane.tilt)
    water = factor * (plane.uplift_moment - plane.front_moment)
    return {
        "H": horizontal * cos - vertical * sin,
        "N": vertical * cos + horizontal * sin - factor * plane.uplift,
        "overturning_moment": h_moment + water + row.kh * weight[2],
        "stabilising_moment": v_moment + factor * plane.pond[1] + (1 + row.kv) * weight[1],
        "thrust_horizontal": h,
        "thrust_vertical": v,
        "weight": weight[0],
    }


def _passive(s, level, strengths, row):
    """The share of the passive resistance that counts, net of the water in front."""
    if not s.passive:
        return 0.0
    layers = [SimpleNamespace(**vars(s.foundation[0]) | {"top": s.embedment}), *s.foundation[1:]]
    bands = _bands(layers, s.front, buoyant=True)
    swing, force = math.atan(row.kh / (1 + row.kv)), 0.0
    for layer, (phi, cohesion, _) in zip(layers, strengths, strict=True):
        bottom = max(layer.bottom, level)
        if bottom >= layer.top:
            continue
        k = 1.0
        if phi > swing:
            root = math.sqrt(math.sin(phi) * math.sin(phi - swing) / math.cos(swing))
            k = (math.cos(phi - swing) / math.cos(swing) / (1 - root)) ** 2
        stress = _column(bands, s.embedment) - _mean_column(bands, bottom, layer.top)
        force += (k * (1 + row.kv) * stress + 2 * cohesion * math.sqrt(k)) * (layer.top - bottom)
    return 0.5 * float(force) / row.passive


def _shear_resistance(s, plane, normal, contact, strengths, row):
    """The plane's resistance for each cut; infinite where the plane is no candidate."""

    def in_soil(strength, length):
        phi, cohesion, total = strength
        if total and s.capped:
            return np.minimum(cohesion * length, 0.4 * normal)
        return normal * math.tan(phi) + cohesion * length

    soils = list(zip(s.foundation, strengths, strict=True))
    if not plane.is_base:
        i = next(i for i, u in enumerate(s.foundation) if u.bottom < plane.toe)
        here = in_soil(strengths[i], plane.length)
        if plane.toe == s.tip:
            return here
        return np.where(here < in_soil(strengths[i - 1], plane.length), here, np.inf)
    options = []
    for layer, strength in soils:
        if layer.top >= s.low:
            options.append(in_soil(strength, contact))
            if not strength[2]:
                typed = s.base.get("friction_angle", layer.soil["friction_angle"] * 2 / 3)
                options.append(normal * math.tan(_angle(typed, row)))
    return np.min(options, axis=0)


def _load_cases(s):
    """Each arrangement's name and variable loads."""
    variable = [load[:3] for load in s.loads if load[3]]
    behind = [(max(a, s.width), b, q) for a, b, q in variable if b > s.width]
    cases = {(): "no variable load"}
    cases.setdefault(tuple(variable), "variable loads everywhere")
    cases.setdefault(tuple(behind), "variable loads behind the heel")
    return [(name, loads) for loads, name in cases.items()]


def _drainage_cases(s, row):
    """The layers' strengths in each distinct state of drainage, with its name."""
    cases = {}
    for fill, ground in product((False, True), repeat=2):
        strengths = tuple(_strength(u, fill if u.in_fill else ground, row) for u in s.layers)
        marks = ["undrained" if strength[2] else "drained" for strength in strengths]
        count = len(s.layers) - len(s.foundation)
        cases[strengths] = f"fill {'/'.join(marks[:count])}, foundation {'/'.join(marks[count:])}"
    return cases.items()


def _checks(s, planes, sums, weights, factor, strengths, passives, row, limit):
    """Each check of one combination as (check, plane, governing cut, utilisation, values)."""
    for plane, thrust, weight, passive in zip(planes, sums, weights, passives, strict=True):
        r = _resultant(plane, thrust, weight, factor, row)
        contact = plane.length
        if plane.is_base:
            net = r["stabilising_moment"] - r["overturning_moment"]
            r["e"] = plane.length / 2 - net / np.maximum(r["N"], 1e-9)
            contact = np.clip(3 * (plane.length / 2 - np.abs(r["e"])), 0.0, plane.length)
            holding = np.maximum(r["stabilising_moment"] / row.overturning, 1e-9)
            use = row.required * r["overturning_moment"] / holding
            yield "overturning", plane, use.argmax(), use, r
            yield "eccentricity", plane, r["e"].argmax(), abs(r["e"]) / (limit * plane.length), r
            if s.key:
                continue
        normal = np.maximum(r["N"] - passive * math.sin(plane.tilt), 0.0)
        shear = _shear_resistance(s, plane, normal, contact, strengths, row) / row.sliding
        resistance = shear + passive * math.cos(plane.tilt)
        use = row.required * r["H"] / np.maximum(resistance, 1e-9)
        values = r | {"resistance": resistance, "passive": np.full(use.shape, passive)}
        yield "sliding", plane, use.argmax(), use, values


def utilisations(wall, *, vertical_only=False, working_limit=1 / 3):
    """The worst "sliding", "overturning" and "eccentricity", and under "governing" their causes.

    `vertical_only` keeps to the textbook's plane. `working_limit` is the share of the base that the
    eccentricity may reach in the static row of "global": 1 / 6 asks for the middle third.
    """
    s, rows = _section(wall), _rows(wall)
    cuts = _cuts(s, rows)[: 1 if vertical_only else None]
    pieces, planes, soil = _pieces(s, cuts), _planes(s), _riding_soil(s, cuts)
    reach = pieces[0].top[:, 0]
    permanent = tuple(load[:3] for load in s.loads if not load[3])
    dead = soil + _riding_loads(s, permanent, reach)
    over = _over_cuts(s, cuts, permanent)
    result, memo = dict.fromkeys(CHECKS, -math.inf) | {"governing": {}}, {}
    for row in rows:
        limit = working_limit if row.name == "static" else 1 / 3
        for strengths, drainage in _drainage_cases(s, row):
            below = strengths[-len(s.foundation) :]
            passives = [_passive(s, plane.toe, below, row) for plane in planes]
            for (loading, variable), factor in product(_load_cases(s), row.permanent):
                scaled = tuple((a, b, q * row.variable / factor) for a, b, q in variable)
                forces = _thrust(s, pieces, strengths, permanent + scaled, row, memo)
                sums = [_thrust_above(pieces, forces, plane.heel) for plane in planes]
                live = row.variable * _riding_loads(s, variable, reach)
                for heavy in row.permanent:
                    weights = [heavy * (dead + p.weight[:, None]) + live for p in planes]
                    thrusts = [part + (heavy / factor - 1) * over for part in sums]
                    found = _checks(
                        s, planes, thrusts, weights, factor, below, passives, row, limit
                    )
                    for check, plane, i, use, values in found:
                        if check in row.checks and use[i] > result[check] + 1e-9:
                            result[check] = float(use[i])
                            result["governing"][check] = {
                                "mechanism": f"{cuts[i][0]}; on {plane.name}",
                                "combination": f"{row.name}, thrust ×{factor:g}, "
                                f"weights ×{heavy:g}, {loading}, {drainage}",
                            } | {name: float(value[i]) for name, value in values.items()}
    return result


# Walls to try


def seeded_wall(seed):
    """A wall file's dictionary, of realistic proportions; the same for the same seed."""
    rng = np.random.default_rng(seed)

    def draw(low, high, digits=2):
        return round(float(rng.uniform(low, high)), digits)

    def chance(share):
        return rng.random() < share

    def soil(**strength):
        weight = draw(17.5, 20.5, 1)
        wet = round(weight + draw(0.5, 2.0), 1)
        return {"unit_weight": weight, "saturated_unit_weight": wet, **strength}

    def clay(low, high):
        layer = soil(undrained_strength=draw(low, high, 0))
        return layer | {"friction_angle": draw(24, 29, 1)} if chance(0.5) else layer

    def fill():
        if chance(0.15):
            return clay(25, 70)
        phi = draw(29, 38, 1)
        delta = round(phi * draw(0.33, 0.66), 1) if chance(0.5) else 0.0
        return soil(friction_angle=phi, wall_friction=delta)

    shaken = chance(0.25)
    code = ("global", "EC7-DA1", "NTC2018")[0 if shaken else rng.choice(3, p=[0.2, 0.4, 0.4])]
    height = draw(2.0, 6.0)

    def part(low, high):
        return round(height * draw(low, high, 3), 2)

    stem = {"height": height, "top_thickness": draw(0.25, 0.45)}
    footing = {"toe": part(0.06, 0.2), "thickness": round(0.15 + part(0.06, 0.1), 2)}
    shape = rng.random()
    if shape < 0.45:
        footing["heel"] = part(0.4, 0.7)
        batter = part(0.02, 0.1) if chance(0.3) else 0.0
    else:
        footing["heel"] = 0.0 if shape > 0.82 else part(0.005, 0.3)
        batter = part(0.1, 0.35) if chance(0.6) else 0.0
        # What the heel does not hold down, concrete must.
        missing = 0.5 * height - footing["heel"] - 0.7 * batter
        stem["top_thickness"] = max(stem["top_thickness"], round(missing * draw(0.7, 1.1), 2))
    stem |= {"back_batter": batter, "front_batter": part(0.02, 0.15) if chance(0.4) else 0.0}
    behind = batter + footing["heel"]
    width = footing["toe"] + stem["front_batter"] + stem["top_thickness"] + behind
    embedment = round(footing["thickness"] + draw(0.2, 0.8), 2)
    wall = {
        "code": {"name": code},
        "stem": stem,
        "footing": footing,
        "embedment": {"depth": embedment},
        "assumptions": {"vertical_thrust": "stabilises", "unplanned_excavation": "never"},
        "backfill": [fill()],
    }
    if chance(0.35):
        wall["backfill"].insert(0, fill() | {"thickness": part(0.25, 0.75)})

    firm = soil(friction_angle=draw(30, 39, 1))
    stiff = clay(20 + 7 * height, 40 + 16 * height)
    if chance(0.35):
        weak = stiff if chance(0.5) else soil(friction_angle=draw(22, 28, 1))
        wall["foundation"] = [firm | {"thickness": round(width * draw(0.03, 0.35), 2)}, weak]
    else:
        wall["foundation"] = [stiff if chance(0.2) else firm]
    base, first = {}, wall["foundation"][0]
    if "friction_angle" in first and chance(0.7):
        base["friction_angle"] = round(first["friction_angle"] * draw(0.8, 1.0), 1)
    if chance(0.2):
        wall["key"] = {"depth": draw(0.3, 0.8), "width": draw(0.3, 0.45)}
        if chance(0.4):
            wall["key"]["offset"] = round((width - 0.5) * draw(0.2, 0.9), 2)
    elif chance(0.2):
        base["inclination"] = draw(3, 12, 1)
    if base:
        wall["base"] = base
    if chance(0.4):
        wall["assumptions"]["passive"] = "rankine"

    # Slopes stay flatter than the design friction angle, less the earthquake's swing.
    steepest = 0.22 if shaken else 0.33
    level, slope = {"length": 30.0}, {"length": part(0.6, 1.8)}
    ground = ([level], [slope, level], [{"length": part(0.1, 0.7)}, slope, level])
    sides = ground[rng.choice(3, p=[0.4, 0.4, 0.2])]
    slope["rise"] = round(slope["length"] * draw(0.08, steepest) * (1 if chance(0.6) else -1), 2)
    if chance(0.5):
        pressure = draw(5, 20, 0)
        for side in sides if chance(0.5) else sides[-1:]:
            side["surcharge"] = pressure
    wall["ground"] = sides
    loads = []
    if chance(0.15):
        loads.append({"nature": "permanent", "pressure": draw(3, 15, 0)})
    for _ in range(rng.choice(3, p=[0.55, 0.35, 0.1])):
        distance = draw(0, behind) if chance(0.5) else round(behind + part(0, 0.6), 2)
        nature = "permanent" if chance(0.5) else "variable"
        strip = {"pressure": draw(10, 50, 0), "distance": distance, "width": draw(0.5, 2.5)}
        loads.append({"nature": nature} | strip)
    if loads:
        wall["surcharge"] = loads

    if shaken:
        kh = draw(0.04, 0.15)
        wall["seismic"] = {"kh": kh, "kv": kh / 2 if chance(0.5) else 0.0}
        wall["assumptions"]["seismic_point"] = "static"  # the nearest to its growth with depth
    elif chance(0.4):
        table = part(0.1, 0.45)
        wall["water"] = {"behind": table, "front": draw(0, min(table, embedment + 0.3))}
    return wall
