import type { BoundingBox12, Core, NodeSingular, SingularElementArgument } from 'cytoscape';

type Elements = SingularElementArgument[];

/** Not in Cytoscape's public interface, so each part is looked for before it is used. */
interface CanvasRenderer {
  drawElements?(context: CanvasRenderingContext2D, elements: Elements): void;
  drawLayeredElements?(
    context: CanvasRenderingContext2D,
    elements: Elements,
    pixelRatio: number,
    extent: BoundingBox12,
  ): void;
}

/** Room around the view, as a share of its size, for the width of what lies just outside. */
const MARGIN = 0.1;

/** One bit for each side of the view that a node lies beyond. */
function sidesBeyond(node: NodeSingular, { x1, x2, y1, y2 }: BoundingBox12): number {
  const { x, y } = node.position();
  const margin = MARGIN * Math.max(x2 - x1, y2 - y1);
  return (
    (x < x1 - margin ? 1 : 0) |
    (x > x2 + margin ? 2 : 0) |
    (y < y1 - margin ? 4 : 0) |
    (y > y2 + margin ? 8 : 0)
  );
}

/**
 * Makes Cytoscape draw without its texture caches, for which it has no option. Dots and lines are
 * quicker to draw than to look up, and each edit of a large grid would fill the caches anew.
 */
export function drawDirectly(cy: Core): void {
  const renderer = (cy as Core & { renderer?(): CanvasRenderer }).renderer?.();
  if (!renderer?.drawElements || !renderer.drawLayeredElements) return;
  renderer.drawLayeredElements = (context, elements, _, extent) => {
    const inSight = (element: SingularElementArgument): boolean =>
      element.isEdge()
        ? !(sidesBeyond(element.source(), extent) & sidesBeyond(element.target(), extent))
        : !sidesBeyond(element, extent);
    renderer.drawElements?.(context, elements.filter(inSight));
  };
}
