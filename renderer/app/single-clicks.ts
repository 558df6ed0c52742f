/** Stop is marked, since it must answer every click. */
const ONE_CLICK_CONTROLS = 'button:not([data-every-click]), .mantine-SegmentedControl-label';

/**
 * A double click counts once. Its second click would otherwise skip a second step of the test, undo a second push, or
 * press whatever the first has brought under the pointer.
 */
export function ignoreSecondClicks(): void {
  const ignore = (event: MouseEvent): void => {
    if (event.detail !== 2 || !(event.target instanceof Element) || !event.target.closest(ONE_CLICK_CONTROLS)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  window.addEventListener('click', ignore, { capture: true });
}
