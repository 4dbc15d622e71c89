//! PNG at print resolution.

use std::io::{self, Write};

use tiny_skia::{
    BYTES_PER_PIXEL, FillRule, LineJoin, PathBuilder, PixmapMut, Stroke, StrokeDash, Transform,
};

use super::{Canvas, Colour, Item, Paint, Step, Text, WASH_OPACITY, font};

const DOTS_PER_INCH: f32 = 300.0;
const DOTS_PER_POINT: f32 = DOTS_PER_INCH / 72.0;
const INCHES_PER_METRE: f32 = 39.3701;

/// `pixels` is scratch memory. Fresh memory for each figure would take a quarter of the time.
pub fn write(canvas: &Canvas, pixels: &mut Vec<u8>, out: &mut dyn Write) -> io::Result<()> {
    let [width, height] =
        [canvas.width, canvas.height].map(|pt| (pt * DOTS_PER_POINT).round() as u32);
    let bytes = BYTES_PER_PIXEL * width as usize * height as usize;
    if pixels.len() < bytes {
        *pixels = vec![0; bytes];
    }
    let mut pixmap = PixmapMut::from_bytes(&mut pixels[..bytes], width, height)
        .ok_or_else(|| io::Error::other(format!("no image has {width} × {height} dots")))?;
    pixmap.data_mut().fill(u8::MAX);
    for item in &canvas.items {
        match item {
            Item::Shape(path, paint) => shape(&mut pixmap, &path.0, *paint),
            Item::Text(text) => match text.outline() {
                Some(path) => shape(&mut pixmap, &path.0, Paint::Fill(Colour::BLACK)),
                None => letters(&mut pixmap, text),
            },
        }
    }
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_deflate_compression(png::DeflateCompression::Level(1));
    encoder.set_filter(png::Filter::Up);
    let dots = (DOTS_PER_INCH * INCHES_PER_METRE).round() as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: dots,
        yppu: dots,
        unit,
    }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels[..bytes])?;
    Ok(writer.finish()?)
}

fn page() -> Transform {
    Transform::from_scale(DOTS_PER_POINT, DOTS_PER_POINT)
}

fn ink(colour: Colour, opacity: f32) -> tiny_skia::Paint<'static> {
    let [red, green, blue] = colour.channels();
    let mut paint = tiny_skia::Paint::default();
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity).round() as u8);
    paint
}

fn shape(pixmap: &mut PixmapMut, steps: &[Step], paint: Paint) {
    let mut builder = PathBuilder::new();
    for step in steps {
        match *step {
            Step::Move((x, y)) => builder.move_to(x, y),
            Step::Line((x, y)) => builder.line_to(x, y),
            Step::Curve([a, b, c]) => builder.cubic_to(a.0, a.1, b.0, b.1, c.0, c.1),
            Step::Close => builder.close(),
        }
    }
    let Some(path) = builder.finish() else { return };
    let mut fill = |ink| pixmap.fill_path(&path, &ink, FillRule::Winding, page(), None);
    match paint {
        Paint::Fill(colour) => fill(ink(colour, 1.0)),
        Paint::Wash(colour) => fill(ink(colour, WASH_OPACITY)),
        Paint::Stroke(pen) => {
            let stroke = Stroke {
                width: pen.width,
                line_join: LineJoin::Round,
                dash: StrokeDash::new(pen.dash.to_vec(), 0.0),
                ..Stroke::default()
            };
            pixmap.stroke_path(&path, &ink(pen.colour, 1.0), &stroke, page(), None);
        }
    }
}

fn letters(pixmap: &mut PixmapMut, text: &Text) {
    let angle = if text.turned { -90.0 } else { 0.0 };
    let mut place = page()
        .pre_translate(text.origin.0, text.origin.1)
        .pre_rotate(angle);
    for glyph in text.words.chars().map(font::glyph) {
        let mut outline = Outline(PathBuilder::new());
        font::FACE.outline_glyph(glyph, &mut outline);
        if let Some(path) = outline.0.finish() {
            let transform = place.pre_scale(font::scale(), -font::scale());
            pixmap.fill_path(
                &path,
                &ink(Colour::BLACK, 1.0),
                FillRule::Winding,
                transform,
                None,
            );
        }
        place = place.pre_translate(font::advance(glyph), 0.0);
    }
}

struct Outline(PathBuilder);

impl ttf_parser::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
