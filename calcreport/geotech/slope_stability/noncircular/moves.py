"""The ways in which the search changes a surface."""

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.ground_path import GroundPath
from calcreport.geotech.slope_stability.model import STEADY


def moves_of(path: GroundPath, shapes: Array) -> Array:
    """(shape, move, vertex, 2), each of about unit size. A seam is thin, so most keep a base on its own line."""
    points, s = shapes.copy(), shapes[:, [0, -1], 0]
    points[:, [0, -1], 0] = path.point(s)[0]
    steps = points[:, 1:] - points[:, :-1]
    length = np.hypot(steps[:, :, 0], steps[:, :, 1])
    along = steps / length[:, :, None]
    share = np.zeros(shapes.shape[:2])
    share[:, 1:] = np.cumsum(length, axis=1) / length.sum(axis=1, keepdims=True)
    ground = (np.stack(path.point(s + 0.01), axis=2) - np.stack(path.point(s - 0.01), axis=2)) / 0.02
    ends = [_of_end(end, share, along, length, ground[:, end]) for end in (0, -1)]
    return np.concatenate([_of_vertices(along), *ends, _of_the_whole(points, share)], axis=1)


def _of_vertices(along: Array) -> Array:
    """Each slides along one of its two stretches, and along the other; or across, where the two are in line."""
    count, vertices = len(along), along.shape[1] + 1
    inner, before, after = np.arange(1, vertices - 1), along[:, :-1], along[:, 1:]
    straight = (before * after).sum(axis=2, keepdims=True) > 0.985
    moves = np.zeros((count, 2, vertices - 2, vertices, 2))
    moves[:, 0, inner - 1, inner] = before
    moves[:, 1, inner - 1, inner] = np.where(straight, 0.3 * after[:, :, ::-1] * [-1, 1], after)
    return moves.reshape(count, -1, vertices, 2)


def _of_end(end: int, share: Array, along: Array, length: Array, ground: Array) -> Array:
    """It slides along the ground alone; drags the rest; drags its half, level; takes its wedge; and takes all on its
    side of the longest stretch, along that stretch."""
    count, vertices = share.shape
    near, next_to = share if end else 1 - share, -2 if end else 1
    longest = length[:, 1:-1].round(STEADY).argmax(axis=1) + 1
    beyond = (np.arange(vertices) > longest[:, None]) == bool(end)
    moves = np.zeros((count, 5, vertices, 2))
    moves[:, 1] = near[:, :, None] * ground[:, None]
    moves[:, 2, :, 0] = (2.5 * near - 1).clip(0, 1)
    moves[:, 3, next_to] = along[:, next_to]
    moves[:, 4] = beyond[:, :, None] * along[np.arange(count), longest][:, None]
    slide = moves[:, 4, end, 0].copy()
    moves[:, :, [0, -1]] = 0
    moves[:, :4, end, 0], moves[:, 4, end, 0] = 1, slide
    moves[:, 4] *= 1.5
    return moves


def _of_the_whole(points: Array, share: Array) -> Array:
    """It sags, bends both ways, and shifts."""
    chord = points[:, -1] - points[:, 0]
    across = (chord[:, ::-1] * [-1, 1] / np.hypot(*chord.T)[:, None])[:, None]
    moves = np.zeros((len(points), 3, *points.shape[1:]))
    moves[:, 0] = 0.5 * np.sin(np.pi * share)[:, :, None] * across
    moves[:, 1] = 0.3 * np.sin(2 * np.pi * share)[:, :, None] * across
    moves[:, 2, :, 0] = 1
    return moves


def steps_of(F: Array, ahead: Array, behind: Array) -> Array:
    """How far to go with each move, in strides: to the foot of the parabola, but only where one side is lower."""
    with np.errstate(all="ignore"):
        way, curve = np.where(ahead < behind, 1.0, -1.0), ahead + behind - 2 * F
        foot = np.where(curve > 0, np.abs(ahead - behind) / (2 * curve), 1.5)
    # In sixteenths, so that the last digit of an F seldom alters the way that a search takes.
    foot = (16 * np.where(np.isnan(foot), 1, foot).clip(0.5, 1.5)).round() / 16
    return np.asarray(way * foot * (np.minimum(ahead, behind) < F))
