import type { Figure, HeatMap, LinePlot } from "../../src/report/figures/figure";
import { canZoom, type Zoom } from "../../src/report/figures/zoom";
import { drawStencil } from "../../src/report/svg/stencil";
import { tag } from "../../src/report/view/markup";
import type { OnSelect } from "../charts/drag";
import { heatChart } from "../charts/heat-chart";
import { lineChart } from "../charts/line-chart";
import type { Painter } from "../charts/scales";
import { onThemeChange } from "../charts/theme";
import { element, listView, showMarkup, type View } from "../dom";
import { savePng, saveSvg } from "../exports";
import { button } from "../toolkit";
import { zoomControls } from "./zoom-controls";

/** A view keeps to one kind of figure: the kind is part of its key. */
function painterFor(figure: Figure, holder: HTMLElement, select?: OnSelect): Painter<Figure> {
  if (figure.kind === "stencil") {
    const paint = (stencil: typeof figure) => {
      const { width, height, content } = drawStencil(stencil);
      showMarkup(holder, tag("svg", { width, viewBox: `0 0 ${width} ${height}` }, content));
    };
    return { paint, dispose() {} };
  }
  const canvas = holder.appendChild(element("canvas"));
  return figure.kind === "lines" ? lineChart(canvas, select) : heatChart(canvas, figure, select);
}

function figureView(first: Figure, owner: string, zoomTo?: (zoom: Zoom) => void): View<Figure> {
  let figure = first;
  let painter: Painter<Figure> | undefined;
  let frame: number | undefined;
  const title = element("span", { class: "title" });
  const note = element("p", { class: "note" });
  const zoom = zoomTo && canZoom(first) ? zoomControls(() => figure as LinePlot | HeatMap, zoomTo) : undefined;
  const holder = element("div", { class: `plot ${figure.kind} ${zoom ? "zooms" : ""}`, role: "img" });
  const actions = [
    ...(zoom?.buttons ?? []),
    button("SVG", "quiet", () => saveSvg(figure, owner), { "aria-label": "Save as SVG" }),
    button("PNG", "quiet", () => void savePng(figure, owner), { "aria-label": "Save as PNG" }),
  ];
  // However many updates come, a figure is painted once for each frame of the screen.
  const repaint = () => {
    frame ??= requestAnimationFrame(() => {
      frame = undefined;
      (painter ??= painterFor(figure, holder, zoom?.select)).paint(figure);
    });
  };
  const stopListening = onThemeChange(repaint);
  return {
    element: element("figure", {}, element("figcaption", {}, title, actions), holder, note),
    update(next) {
      const isSame = painter && next.kind !== "heat" && JSON.stringify(next) === JSON.stringify(figure);
      figure = next;
      title.textContent = holder.ariaLabel = figure.title;
      note.textContent = figure.note ?? "";
      zoom?.update();
      if (!isSame) repaint();
    },
    dispose() {
      if (frame !== undefined) cancelAnimationFrame(frame);
      stopListening();
      painter?.dispose();
    },
  };
}

/** `owner` begins the names of the files that are saved from it. With `zoomTo`, its figures offer a zoom. */
export function figureList(owner = "", zoomTo?: (zoom: Zoom) => void) {
  const keyOf = (figure: Figure, index: number) => `${index} ${figure.kind} ${canZoom(figure)}`;
  return listView<Figure>(element("div", { class: "figures" }), keyOf, (figure) => figureView(figure, owner, zoomTo));
}
