"""Where the parts of the stepper's picture go."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...drawing.plane import Plane
from ...player.scene import Box, Panel

CODE_HEIGHT = 146  # pixels, for the longest algorithm


@dataclass(frozen=True)
class Places:
    """The height of the picture, and the box of each part."""

    height: int
    cloud: Box
    curve: Box
    bars: Box
    code: Box

    @classmethod
    def of(cls, plane: Plane) -> "Places":
        """A line needs little height, so its charts go below it. A cloud has them at its side."""
        height = 340 if plane.kind == "line" else 430
        code = CODE_HEIGHT / height
        rest, corner = 1 - code, (0.6, 0, 0.4, code)
        if plane.kind == "line":
            charts = (0, 0.52, 0.6, 0.48), (0.6, 0.52, 0.4, 0.48)
            return cls(height, (0, 0, 0.6, 0.52), *charts, corner)
        curve = 0.53 * rest
        bars = (0.6, code + curve, 0.4, rest - curve)
        return cls(height, (0, 0, 0.6, 1), (0.6, code, 0.4, curve), bars, corner)

    def arranged(self, panels: Sequence[Panel]) -> list[Panel]:
        """Put the cloud, the curve and the bars in their boxes."""
        boxes = self.cloud, self.curve, self.bars
        return [replace(panel, box=box) for panel, box in zip(panels, boxes, strict=False)]
