// Pans and zooms the map, by pointer, keys and buttons.

const ZOOM_STEP = 1.6;
const PAN_STEP_PX = 60;
const MAX_FIT_SCALE = 40;

/**
 * A view is [x, y, span]: the centre, and the extent of the map's shorter side, in the layout's
 * units, so that it shows the same place in a window of any size. No view means the whole network.
 *
 * `onDraw` gets each new transform, and `onMove` each view that the user ends on.
 */
function viewport(svg, nodes, { onDraw, onMove }) {
  const size = () => svg.node().getBoundingClientRect();
  let isShowing = false;
  let atStart;
  const zoom = d3
    .zoom()
    .scaleExtent([0.01, 1000])
    .clickDistance(4)
    .on("zoom", ({ transform }) => onDraw(transform))
    .on("start", ({ transform }) => (atStart = transform))
    .on("end", ({ transform }) => isShowing || transform === atStart || onMove(viewOf(transform)));
  svg.call(zoom).on("dblclick.zoom", null);

  function viewOf(transform) {
    const { width, height } = size();
    return [...transform.invert([width / 2, height / 2]), Math.min(width, height) / transform.k];
  }

  function viewAround(shown) {
    const { width, height } = size();
    const [x0, x1] = d3.extent(shown, (node) => node.x);
    const [y0, y1] = d3.extent(shown, (node) => node.y);
    const margin = Math.min(110, width / 6);
    const scale = Math.min((width - margin) / (x1 - x0), (height - 50) / (y1 - y0), MAX_FIT_SCALE);
    return [(x0 + x1) / 2, (y0 + y1) / 2, Math.min(width, height) / scale];
  }

  function show([x, y, span] = viewAround(nodes)) {
    const { width, height } = size();
    const centred = d3.zoomIdentity.translate(width / 2, height / 2);
    isShowing = true;
    svg.call(zoom.transform, centred.scale(Math.min(width, height) / span).translate(-x, -y));
    isShowing = false;
  }

  function move(view) {
    show(view);
    onMove(view);
  }

  function pan(right, down) {
    const step = PAN_STEP_PX / d3.zoomTransform(svg.node()).k;
    svg.call(zoom.translateBy, -right * step, -down * step);
  }

  const controls = {
    show,
    fit: (shown) => move(viewAround(shown)),
    reset: () => move(undefined),
    zoomIn: () => svg.call(zoom.scaleBy, ZOOM_STEP),
    zoomOut: () => svg.call(zoom.scaleBy, 1 / ZOOM_STEP),
  };
  const keys = new Map([
    ["ArrowLeft", () => pan(-1, 0)],
    ["ArrowRight", () => pan(1, 0)],
    ["ArrowUp", () => pan(0, -1)],
    ["ArrowDown", () => pan(0, 1)],
    ["+", controls.zoomIn],
    ["=", controls.zoomIn],
    ["-", controls.zoomOut],
    ["0", controls.reset],
  ]);
  svg.on("keydown", (event) => {
    // With a modifier these keys are the browser's: Back, and the zoom of the whole page.
    if (keys.has(event.key) && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      keys.get(event.key)();
    }
  });
  return controls;
}
