//! SVG whose text stays editable.

use std::fmt::{self, Display, Formatter};

use super::{Canvas, Item, Paint, Point, Step, WASH_OPACITY, font};
use crate::text::markup;

/// The `svg` element, fit for a file of its own and for a place in HTML.
pub struct Svg<'a> {
    pub canvas: &'a Canvas,
    /// What a screen reader says.
    pub description: &'a str,
}

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (width, height) = (short(self.canvas.width), short(self.canvas.height));
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}pt\" height=\"{height}pt\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{}\" font-size=\"{}\" \
             font-family=\"'DejaVu Sans Condensed',Helvetica,Arial,sans-serif\" \
             text-rendering=\"geometricPrecision\" stroke-linejoin=\"round\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>",
            markup(self.description),
            font::SIZE,
        )?;
        for item in &self.canvas.items {
            match item {
                Item::Shape(path, paint) => shape(out, &path.0, *paint)?,
                Item::Text(text) => {
                    let (x, y) = (short(text.origin.0), short(text.origin.1));
                    // The length keeps the layout where a viewer takes another font.
                    let length = short(font::width(&text.words));
                    write!(out, "<text x=\"{x}\" y=\"{y}\" textLength=\"{length}\"")?;
                    if text.turned {
                        write!(out, " transform=\"rotate(-90 {x} {y})\"")?;
                    }
                    let words = markup(&text.words);
                    writeln!(out, " lengthAdjust=\"spacingAndGlyphs\">{words}</text>")?;
                }
            }
        }
        writeln!(out, "</svg>")
    }
}

fn shape(out: &mut Formatter, steps: &[Step], paint: Paint) -> fmt::Result {
    write!(out, "<path d=\"")?;
    for step in steps {
        let (command, points): (char, &[Point]) = match step {
            Step::Move(point) => ('M', std::slice::from_ref(point)),
            Step::Line(point) => ('L', std::slice::from_ref(point)),
            Step::Curve(points) => ('C', points),
            Step::Close => ('Z', &[]),
        };
        write!(out, "{command}")?;
        points
            .iter()
            .try_for_each(|&(x, y)| write!(out, "{} {} ", short(x), short(y)))?;
    }
    match paint {
        Paint::Fill(colour) => write!(out, "\" fill=\"#{:06x}", colour.0)?,
        Paint::Wash(colour) => {
            write!(
                out,
                "\" fill=\"#{:06x}\" fill-opacity=\"{WASH_OPACITY}",
                colour.0
            )?;
        }
        Paint::Stroke(pen) => {
            let (colour, width) = (pen.colour.0, pen.width);
            write!(
                out,
                "\" fill=\"none\" stroke=\"#{colour:06x}\" stroke-width=\"{width}"
            )?;
            if !pen.dash.is_empty() {
                let lengths: Vec<String> = pen.dash.iter().map(f32::to_string).collect();
                write!(out, "\" stroke-dasharray=\"{}", lengths.join(" "))?;
            }
        }
    }
    writeln!(out, "\"/>")
}

/// A hundredth of a point is finer than any printer.
fn short(length: f32) -> f32 {
    (length * 100.0).round() / 100.0
}
