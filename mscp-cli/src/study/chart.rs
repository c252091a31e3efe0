//! Line charts as SVG. Each curve has a marker of its own, so that it can be told apart in grey.

use std::f64::consts::TAU;
use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::prelude::*;

use super::label;

const SIZE: (u32, u32) = (820, 480);
const LEGEND_WIDTH: u32 = 190;
const FONT: &str = "sans-serif";
const MARKERS_PER_CURVE: usize = 7;

/// The Okabe-Ito colours, without their yellow.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

/// Regular polygons, by their number of corners and the turn of the first from the top.
const MARKERS: [(u8, f64); 5] = [(16, 0.0), (4, 0.125), (3, 0.0), (4, 0.0), (3, 0.5)];

pub(super) type Point = (f64, f64);

pub(super) struct Series {
    pub(super) name: String,
    /// From left to right.
    pub(super) points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Logarithmic,
    Percent,
}

pub(super) struct Chart {
    pub(super) title: &'static str,
    pub(super) x: (&'static str, Scale),
    pub(super) y: (&'static str, Scale),
    pub(super) series: Vec<Series>,
}

/// An axis whose scale is chosen at run time, with round ticks.
#[derive(Clone)]
struct Axis {
    scale: Scale,
    range: Range<f64>,
}

impl Axis {
    fn around(scale: Scale, values: impl Iterator<Item = f64> + Clone) -> Self {
        let least = values.clone().reduce(f64::min).unwrap_or(1.0);
        let greatest = values.fold(2.0 * least, f64::max);
        let range = match scale {
            Scale::Logarithmic => least / 1.04..greatest * 1.04,
            Scale::Percent => -3.0..103.0,
        };
        Self { scale, range }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    fn fraction(&self, value: f64) -> f64 {
        let Range { start, end } = self.range;
        match self.scale {
            Scale::Logarithmic => (value / start).ln() / (end / start).ln(),
            Scale::Percent => (value - start) / (end - start),
        }
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.fraction(*value) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        let multiples: &[f64] = match (self.scale, self.range.end / self.range.start) {
            (Scale::Percent, _) => return (0..=5).map(|step| f64::from(20 * step)).collect(),
            (_, ..8.0) => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
            (_, ..1000.0) => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let ticks = (-9..9).flat_map(|power| {
            multiples
                .iter()
                .map(move |multiple| multiple * 10_f64.powi(power))
        });
        ticks.filter(|tick| self.range.contains(tick)).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

fn colour(index: usize) -> RGBColor {
    COLOURS[index % COLOURS.len()]
}

/// Draws the marker of curve `index`. When the shapes run out they come again, hollow.
fn draw_marker(
    area: &DrawingArea<SVGBackend, Shift>,
    index: usize,
    (x, y): (i32, i32),
) -> Result<()> {
    let (corners, turn) = MARKERS[index % MARKERS.len()];
    let corner = |corner: u8| {
        let (sin, cos) = (TAU * (turn + f64::from(corner) / f64::from(corners))).sin_cos();
        let radius = if corners > 4 { 4.6 } else { 6.0 };
        (
            x + (radius * sin).round() as i32,
            y - (radius * cos).round() as i32,
        )
    };
    let outline: Vec<_> = (0..=corners).map(corner).collect();
    let fill = if (index / MARKERS.len()).is_multiple_of(2) {
        colour(index)
    } else {
        WHITE
    };
    area.draw(&Polygon::new(outline.clone(), fill))?;
    Ok(area.draw(&PathElement::new(outline, colour(index)))?)
}

/// The height of a curve of pixels at `x`.
fn height_at(pixels: &[(i32, i32)], x: i32) -> Option<i32> {
    let segment = pixels
        .windows(2)
        .find(|pair| (pair[0].0..pair[1].0).contains(&x))?;
    let ((x0, y0), (x1, y1)) = (segment[0], segment[1]);
    Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
}

impl Chart {
    pub(super) fn to_svg(&self) -> Result<String> {
        let mut svg = String::new();
        {
            let root = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
            root.fill(&WHITE)?;
            let (plot, legend) = root.split_horizontally(SIZE.0 - LEGEND_WIDTH);
            self.draw_plot(&plot)?;
            self.draw_legend(&legend)?;
            root.present()?;
        }
        Ok(svg)
    }

    fn draw_plot(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<()> {
        let points = self.series.iter().flat_map(|series| &series.points);
        let x = Axis::around(self.x.1, points.clone().map(|point| point.0));
        let y = Axis::around(self.y.1, points.map(|point| point.1));
        let mut chart = ChartBuilder::on(area)
            .caption(self.title, (FONT, 22))
            .margin(16)
            .x_label_area_size(52)
            .y_label_area_size(if self.y.1 == Scale::Percent { 62 } else { 96 })
            .build_cartesian_2d(x, y)?;
        chart
            .configure_mesh()
            .x_desc(self.x.0)
            .y_desc(self.y.0)
            .x_label_formatter(&|&value| label(value))
            .y_label_formatter(&|&value| label(value))
            .label_style((FONT, 16))
            .axis_desc_style((FONT, 19))
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.12))
            .draw()?;
        let across = chart.plotting_area().get_pixel_range().0;
        for (index, series) in self.series.iter().enumerate() {
            let mut pixels: Vec<_> = series
                .points
                .iter()
                .map(|point| chart.backend_coord(point))
                .collect();
            pixels.dedup();
            area.draw(&PathElement::new(
                pixels.clone(),
                colour(index).stroke_width(2),
            ))?;
            // The curves take turns along the axis, so that markers show where they coincide.
            let slots = MARKERS_PER_CURVE * self.series.len();
            for slot in (index..slots).step_by(self.series.len()) {
                let x = across.start + (across.len() * (slot + 1) / (slots + 1)) as i32;
                if let Some(y) = height_at(&pixels, x) {
                    draw_marker(area, index, (x, y))?;
                }
            }
        }
        Ok(())
    }

    fn draw_legend(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<()> {
        for (index, series) in self.series.iter().enumerate() {
            let y = 64 + 24 * index as i32;
            area.draw(&PathElement::new(
                [(0, y), (36, y)],
                colour(index).stroke_width(2),
            ))?;
            draw_marker(area, index, (18, y))?;
            area.draw(&Text::new(series.name.clone(), (44, y - 6), (FONT, 18)))?;
        }
        Ok(())
    }
}
