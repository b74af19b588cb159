"""What a ray sees, as in asm/voxels/light.i. Light is linear, white is 1024, shares are 256ths."""

import numpy as np

from m68k_runner.models.voxels.cells import Flags, Integers, is_solid
from m68k_runner.models.voxels.trace import VOXEL_BITS, Rays, trace
from m68k_runner.models.voxels.world import DEEP, ONE_BITS, WATER, World

SUN = np.array([13107, 6554, 7327])
SUNLIGHT = np.array([520, 400, 250])
AMBIENT = 77
_HAZE, _SUN_EDGE = 490 * 490, 228

_COOL, _WARM, _ZENITH = np.array([(620, 640, 800), (1400, 800, 380), (70, 210, 620)])
_CLOUD, _SUN_DISC, _SHALLOWS = np.array([(1100, 900, 800), (2000, 1500, 900), (40, 230, 200)])
_ALBEDOS = np.array(
    [
        (4, 40, 80),  # water
        (235, 180, 100),  # sand
        (70, 140, 22),  # grass
        (240, 245, 255),  # snow
        (70, 36, 16),  # wood
        (255, 220, 60),  # lamp
        (24, 90, 20),  # leaves
        (90, 140, 12),
        (250, 90, 10),
        (255, 110, 150),
        (130, 92, 66),  # rock
        (100, 74, 62),
        (250, 245, 235),  # paint
        (220, 16, 12),
    ]
)


class Scene:
    """The world at one moment, and the votes of one frame's shadow rays."""

    def __init__(self, world: World, time: int, row: int, spots: int) -> None:
        self._world, self._time = world, time
        self._neighbours = np.array([-1, 1, -row, row])
        self._votes = np.zeros((spots + row, 2), np.int64)
        """For each spot, seen straight and mirrored. The spare row is both above and below."""

    def look(
        self, origins: Integers, directions: Integers, spots: Integers, mirror: int = 0
    ) -> Integers:
        """A colour for each ray. No two of the spots may be neighbours."""
        rays = Rays(origins, directions)
        hits = trace(self._world.cells, rays)
        land = is_solid(hits.cell)
        sea = ~land & (directions[:, 1] < 0)
        sky = ~land & ~sea
        time = np.where(sea, 256 * rays.pace[:, 1] - rays.lead[:, 1], hits.time)
        inside, places, axis = time == hits.time, rays.place(hits.time), (time & 3) - 1
        across = axis[:, None] == np.arange(3)

        albedo, tone = np.zeros_like(directions), np.full_like(time, 255)
        mirrored = np.where(across, -directions, directions)
        albedo[land] = _ALBEDOS[hits.cell[land] >> 8]
        tone[land] = self._darken_corners(hits.cell[land] & 255, places[land], axis[land])
        spot_on_sea = (origins[sea] >> 16) + ((time[sea, None] >> 8) * directions[sea] >> 11)
        albedo[sea], mirrored[sea, 1] = self._sea(spot_on_sea, mirrored[sea, 1], inside[sea])

        seen = 256 * ~inside
        asks = ~sky & inside & (directions[across] < 0)
        seen[asks] = self._shade(places[asks], spots[asks], mirror)
        colour = light(albedo * tone[:, None] >> 6, SUN[axis], mirrored, seen)

        if sea.any():
            image = self.look(places[sea], mirrored[sea], spots[sea], mirror=1)
            grazing = (1 << ONE_BITS) + directions[sea, 1] >> 6
            colour[sea] = _mix(image, colour[sea], 224 - ((grazing**2 >> 8) ** 2 * 224 >> 16))
        colour = _mix(_air(directions), colour, 256 * _HAZE // (_HAZE + (time >> VOXEL_BITS) ** 2))
        colour[sky] = self._sky(directions[sky])
        return colour

    def _darken_corners(self, tone: Integers, places: Integers, axis: Integers) -> Integers:
        for side in 2, 1, 0:
            along, neighbour = places[:, side] >> 16 & 255, places >> 24
            neighbour[:, side] += np.where(along < 128, -1, 1)
            darker = tone * (128 + np.minimum(along, 255 - along)) >> 8
            tone = np.where((axis != side) & self._world.cells.solid(neighbour), darker, tone)
        return tone

    def _sea(self, where: Integers, rise: Integers, inside: Flags) -> tuple[Integers, Integers]:
        """Its albedo, and the rise of its mirrored ray. `where` is in 256ths of a voxel."""
        x, _, z = where.T
        ripple = self._world.noise[z + 8 * self._time >> 4 & 255, x >> 4 & 255]
        bed = self._world.heights[z >> 8 & 255, x >> 8 & 255] + DEEP
        albedo = _mix(_ALBEDOS[WATER], _SHALLOWS, inside * bed >> 2)
        return albedo, (rise + ((rise + 1024) * ripple >> 15)).clip(0)

    def _shade(self, places: Integers, spots: Integers, mirror: int) -> Integers:
        """The share of the sun that each place sees."""
        votes = self._votes[spots[:, None] + self._neighbours, mirror].sum(axis=1)
        casts = votes == 0
        rays = Rays(places[casts], np.broadcast_to(SUN, places[casts].shape))
        votes[casts] = 1 + 8 * ~is_solid(trace(self._world.cells, rays).cell)
        self._votes[spots[casts], mirror] = votes[casts]
        return np.asarray(256 * (votes >> 3) // (votes & 7))

    def _sky(self, directions: Integers) -> Integers:
        x, _, z = np.trunc(64 * directions.T / (directions[:, 1] + 1024)).astype(np.int64)
        cloud = self._world.noise[z & 255, x + (self._time >> 4) & 255] - 1200 >> 3
        cover = cloud.clip(0, 256) * (directions[:, 1] >> 4).clip(0, 256) // 288
        halo = _glow(directions, 7) >> 8
        return _mix(_mix(_air(directions), _CLOUD, cover), _SUN_DISC, halo << (halo >= _SUN_EDGE))


def light(albedo: Integers, facing: Integers, mirrored: Integers, seen: Integers) -> Integers:
    """Ambient, diffuse and gloss. `facing` is the cosine between a face and the sun."""
    diffuse = (seen * facing >> ONE_BITS)[:, None]
    gloss = (seen * _glow(mirrored, 7) >> 15)[:, None]
    return np.asarray(albedo * AMBIENT + SUNLIGHT * ((albedo * diffuse >> 8) + gloss) >> 8)


def _air(directions: Integers) -> Integers:
    return _mix(_mix(_COOL, _WARM, _glow(directions, 2) >> 8), _ZENITH, directions[:, 1] >> 5)


def _glow(directions: Integers, squarings: int) -> Integers:
    """A power of the cosine with the sun, in 65536ths."""
    power: Integers = (directions @ SUN >> 12).clip(0, 65535)
    for _ in range(squarings):
        power = power * power >> 16
    return power


def _mix(start: Integers, end: Integers, share: Integers) -> Integers:
    return np.asarray(start + ((end - start) * share.clip(0, 256)[:, None] >> 8))
