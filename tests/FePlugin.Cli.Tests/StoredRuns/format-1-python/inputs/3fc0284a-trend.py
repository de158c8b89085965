def scenarios():
    return {f"level {level}": {"water.line": level} for level in (4, 7)}


def adjust(ground):
    for i, depth in enumerate(ground.depth):
        ground.cohesion[i] += 0.5 * depth


def columns(ground, result):
    return {"least_cohesion": min(ground.cohesion), "verdict": "lost" if result.failed else "stands"}
