// Draws the charts of the project home and of the estimate with Chart.js. Every figure in them is also on the page as text.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const dataOf = (canvas) => JSON.parse(document.getElementById(canvas.dataset.source).textContent);

Chart.defaults.font.family = "Sarabun, system-ui, sans-serif";
Chart.defaults.color = colour("muted");
Chart.defaults.locale = "en";
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.plugins.legend.display = false;

function opening(urlOf) {
  return {
    onClick: (event, [bar]) => bar && window.location.assign(urlOf(bar.index)),
    onHover: (event, [bar], chart) => (chart.canvas.style.cursor = bar ? "pointer" : ""),
  };
}

// The canvas lies beside a list whose rows are equally tall, so each bar stands next to its own label.
function drawWaterfall(canvas) {
  const steps = dataOf(canvas);
  new Chart(canvas, {
    type: "bar",
    data: {
      labels: steps.map((step, index) => index),
      datasets: [{
        data: steps.map((step) => step.span),
        backgroundColor: steps.map((step) => colour(`chart-${step.kind}`)),
        borderRadius: 2,
        borderSkipped: false,
        maxBarThickness: 18,
        minBarLength: 2,
      }],
    },
    options: {
      indexAxis: "y",
      interaction: { mode: "index", axis: "y", intersect: false },
      layout: { autoPadding: false },
      scales: { x: { display: false, beginAtZero: true, bounds: "data" }, y: { display: false } },
      plugins: { tooltip: { enabled: false } },
      ...opening((index) => steps[index].url),
    },
  });
}

let chosenTrend = "";

function drawTrend(canvas) {
  const { months, trends } = dataOf(canvas);
  const chooser = document.getElementById(canvas.dataset.chooser);
  chooser.selectedIndex = Math.max(trends.findIndex((trend) => trend.title === chosenTrend), 0);
  const current = () => trends[chooser.selectedIndex];
  const chart = new Chart(canvas, {
    type: "bar",
    data: {
      labels: months,
      datasets: [{ data: current().totals, backgroundColor: colour("chart-subtotal"), borderRadius: 3, maxBarThickness: 44 }],
    },
    options: {
      scales: {
        x: { grid: { display: false }, ticks: { maxRotation: 0, autoSkipPadding: 12 } },
        y: { border: { display: false }, grid: { color: colour("line") }, ticks: { maxTicksLimit: 6 } },
      },
      plugins: { tooltip: { displayColors: false, callbacks: { label: (bar) => `${bar.formattedValue} ${current().unit}` } } },
      ...opening((index) => current().urls[index]),
    },
  });
  chooser.addEventListener("change", () => {
    chosenTrend = current().title;
    chart.data.datasets[0].data = current().totals;
    chart.update();
  });
}

function drawYears(canvas) {
  const { years, series } = dataOf(canvas);
  new Chart(canvas, {
    type: "bar",
    data: {
      labels: years,
      datasets: series.map((each) => ({
        label: each.label,
        data: each.values.map((value) => (value === null ? null : Math.round(value))),
        backgroundColor: colour(`chart-${each.colour}`),
        borderRadius: 3,
        maxBarThickness: 44,
      })),
    },
    options: {
      interaction: { mode: "index", intersect: false },
      scales: {
        x: { grid: { display: false }, ticks: { maxRotation: 0 } },
        y: { border: { display: false }, grid: { color: colour("line") }, ticks: { maxTicksLimit: 6 } },
      },
    },
  });
}

htmx.onLoad(async (root) => {
  await document.fonts.ready;
  for (const chart of Object.values(Chart.instances)) if (!chart.canvas.isConnected) chart.destroy();
  const draw = { waterfall: drawWaterfall, trend: drawTrend, years: drawYears };
  for (const canvas of root.querySelectorAll("canvas[data-chart]")) {
    if (canvas.isConnected && !Chart.getChart(canvas)) draw[canvas.dataset.chart](canvas);
  }
});
