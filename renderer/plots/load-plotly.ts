export type PlotlyApi = typeof import('plotly.js');

let loading: Promise<PlotlyApi> | undefined;

/** plotly.js's cartesian bundle is larger than the rest of the window, so it loads with the first plot. */
export function loadPlotly(): Promise<PlotlyApi> {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement('script');
    script.src = 'plotly.js';
    script.onload = () => resolve((window as unknown as { Plotly: PlotlyApi }).Plotly);
    script.onerror = () => reject(new Error('The plotting library is missing. Install TankFit again.'));
    document.head.append(script);
  });
  return loading;
}
