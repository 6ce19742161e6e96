// Scales a figure with `fit` to its box, at the largest scale that shows the program and every picture whole.

import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Snapshot } from "../api/types.ts";
import { sizeOf } from "../diagram/layout/layout.ts";
import { settle } from "../diagram/options.ts";
import type { Reservation } from "./reservation.ts";

/** A figure is laid out in a box between these sizes, and then scaled up. */
const [MIN_BOX, MAX_BOX] = [
  { width: 640, height: 340 },
  { width: 1100, height: 620 },
];
/** The ratio of each scale that is tried to the one before. */
const SCALE_STEP = 0.93;
/** Only this many of a run's pictures, those with the most in them, are tried. */
const PICTURES_TRIED = 4;
/** A slide's other content never squeezes a figure below this height. */
const MIN_HEIGHT = 240;

/** Whether an element stands on a slide of reveal.js, which gives its content no height. */
export const isInDeck = (element: Element) => element.closest(".reveal .slides section") !== null;

/** Shortens a figure by its share of its slide's overflow. */
function keepOnSlide(host: HTMLElement): void {
  const slide = host.closest<HTMLElement>(".reveal .slides section");
  if (!slide || host.offsetHeight <= MIN_HEIGHT) return;
  const height =
    Number.parseFloat(getComputedStyle(slide).getPropertyValue("--slide-height")) || 700;
  const excess = (slide.scrollHeight - height) / slide.querySelectorAll("frame-walk").length;
  if (excess < 1) return;
  host.style.setProperty(
    "--fw-slide-room",
    `${Math.max(MIN_HEIGHT, host.offsetHeight - excess)}px`,
  );
}

/** Whether the program needs neither wrapping nor scrolling, and the pictures give up no detail. */
function showsAll(box: HTMLElement, reservation: Reservation, pictures: Snapshot[]): boolean {
  const source = box.querySelector<HTMLElement>("pre.fw-source");
  if (source) {
    source.style.whiteSpace = "pre";
    const isCut =
      source.scrollWidth > source.clientWidth || source.scrollHeight > source.clientHeight;
    source.style.whiteSpace = "";
    if (isCut) return false;
  }
  const stage = box.querySelector(".fw-stage");
  if (!stage?.clientWidth) return true;
  const settings = settle({ ...reservation.options, width: stage.clientWidth });
  return pictures.every((snapshot) => {
    const { width, height } = sizeOf(snapshot, settings);
    return width <= stage.clientWidth && height <= stage.clientHeight;
  });
}

/** Tries scales from the largest down, with the program beside the picture and above it. */
function scaleToFit(host: HTMLElement, box: HTMLElement, reservation: Reservation | null): void {
  const { offsetWidth: width, offsetHeight: height } = host;
  if (width === 0) return;
  const scaleFor = (size: typeof MAX_BOX) =>
    Math.max(1, Math.min(width / size.width, height / size.height));
  const arrange = (scale: number, beside: boolean) => {
    box.style.setProperty("--scale", `${scale}`);
    box.dataset.beside = `${beside}`;
  };
  const isWide = width >= MIN_BOX.width && width / height >= 4 / 3;
  if (reservation) {
    const weight = ({ frames, objects }: Snapshot) => frames.length + objects.length;
    const pictures = reservation.pictures
      .toSorted((a, b) => weight(b) - weight(a))
      .slice(0, PICTURES_TRIED);
    for (let scale = scaleFor(MIN_BOX); scale >= scaleFor(MAX_BOX); scale *= SCALE_STEP) {
      for (const beside of isWide ? [true, false] : [false]) {
        arrange(scale, beside);
        if (showsAll(box, reservation, pictures)) return;
      }
    }
  }
  arrange(scaleFor(MAX_BOX), isWide);
}

/** Keeps the figure's outermost box scaled to its element. Without a `reservation` it takes the least scale. */
export function useFit(
  box: RefObject<HTMLElement | null>,
  host: HTMLElement,
  isOn: boolean,
  reservation: Reservation | null,
): void {
  useLayoutEffect(() => {
    if (!isOn) return;
    const update = () => {
      keepOnSlide(host);
      if (box.current) scaleToFit(host, box.current, reservation);
    };
    // Resizing the element within its observer's callback would be reported as an error.
    let frame = 0;
    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(update);
    });
    observer.observe(host);
    update();
    return () => {
      cancelAnimationFrame(frame);
      observer.disconnect();
      box.current?.style.removeProperty("--scale");
      delete box.current?.dataset.beside;
    };
  }, [isOn, reservation]);
}
