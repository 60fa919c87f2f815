//! A mesh as STL, OBJ or 3MF, in the coordinates of the plot.

use std::io::{self, BufWriter, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::mesh::Mesh;
use super::{Drawing, Vector, cross, escaped, moved, unit};
use crate::grid::double;

/// Readers of all three formats keep single precision. That must tell this part of a cell.
const RESOLUTION: f64 = 1.0 / 128.0;

/// Coordinates stay below this, and in 3MF below what its reference library takes.
const LARGEST: f64 = 1e30;
const LARGEST_3MF: f64 = 0.99e9;

/// The vertices in the plot's coordinates. If those are too large or small, they count cells instead.
fn placed(drawing: &Drawing, mesh: &Mesh, largest: f64) -> Vec<Vector> {
    let axes: Vec<_> =
        drawing.axes.iter().map(|axis| [&axis.low, &axis.high, &axis.step()].map(double)).collect();
    let fits = |&[low, high, step]: &[f64; 3]| {
        (1.0 / largest..largest).contains(&step)
            && low.abs().max(high.abs()) < largest
            && low.abs().max(high.abs()) * f64::from(f32::EPSILON) < step * RESOLUTION
    };
    if !axes.iter().all(fits) {
        return mesh.vertices.clone();
    }
    mesh.vertices
        .iter()
        .map(|vertex| std::array::from_fn(|axis| axes[axis][0] + axes[axis][2] * vertex[axis]))
        .collect()
}

pub fn stl(drawing: &Drawing, mesh: &Mesh, out: &mut dyn Write) -> io::Result<()> {
    let (vertices, count) = (
        placed(drawing, mesh, LARGEST),
        u32::try_from(mesh.triangles.len()).map_err(io::Error::other)?,
    );
    write!(out, "{:80}", "Eliminant")?;
    out.write_all(&count.to_le_bytes())?;
    for triangle in &mesh.triangles {
        let ([a, b, c], mut record) = (triangle.map(|vertex| vertices[vertex as usize]), [0; 50]);
        let numbers = [unit(cross(moved(b, -1.0, a), moved(c, -1.0, a))), a, b, c];
        record
            .chunks_exact_mut(4)
            .zip(numbers.as_flattened())
            .for_each(|(bytes, &number)| bytes.copy_from_slice(&(number as f32).to_le_bytes()));
        out.write_all(&record)?;
    }
    Ok(())
}

pub fn obj(drawing: &Drawing, mesh: &Mesh, out: &mut dyn Write) -> io::Result<()> {
    for [x, y, z] in
        placed(drawing, mesh, LARGEST).into_iter().map(|vertex| vertex.map(|part| part as f32))
    {
        writeln!(out, "v {x} {y} {z}")?;
    }
    for (index, [a, b, c]) in mesh.triangles.iter().enumerate() {
        let group = if index == mesh.decided { "g undecided\n" } else { "" };
        writeln!(out, "{group}f {} {} {}", a + 1, b + 1, c + 1)?;
    }
    Ok(())
}

pub fn three_mf(drawing: &Drawing, mesh: &Mesh, out: &mut dyn Write) -> io::Result<()> {
    const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
    const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
    const MODEL: &str = "http://schemas.microsoft.com/3dmanufacturing";
    let (mut archive, options) = (
        ZipWriter::new(Cursor::new(Vec::new())),
        SimpleFileOptions::default().compression_level(Some(2)),
    );
    archive.start_file("[Content_Types].xml", options)?;
    write!(archive, r#"{HEAD}<Types xmlns="{PACKAGE}/content-types">"#)?;
    for (extension, kind) in [
        ("rels", "openxmlformats-package.relationships"),
        ("model", "ms-package.3dmanufacturing-3dmodel"),
    ] {
        write!(
            archive,
            r#"<Default Extension="{extension}" ContentType="application/vnd.{kind}+xml"/>"#
        )?;
    }
    write!(archive, "</Types>")?;
    archive.start_file("_rels/.rels", options)?;
    write!(archive, r#"{HEAD}<Relationships xmlns="{PACKAGE}/relationships">"#)?;
    write!(
        archive,
        r#"<Relationship Target="/3D/3dmodel.model" Id="model" Type="{MODEL}/2013/01/3dmodel"/></Relationships>"#
    )?;
    archive.start_file("3D/3dmodel.model", options.large_file(mesh.triangles.len() > 1 << 25))?;
    let mut model = BufWriter::with_capacity(1 << 16, &mut archive);
    write!(model, r#"{HEAD}<model unit="millimeter" xmlns="{MODEL}/core/2015/02">"#)?;
    write!(model, r#"<metadata name="Title">{}</metadata>"#, escaped(&drawing.style.title))?;
    // A mesh must have triangles, but a model may be without objects.
    match mesh.triangles.is_empty() {
        true => writeln!(model, "<resources/><build/></model>")?,
        false => object(&placed(drawing, mesh, LARGEST_3MF), mesh, &mut model)?,
    }
    model.flush()?;
    drop(model);
    out.write_all(archive.finish()?.get_ref())
}

fn object(vertices: &[Vector], mesh: &Mesh, model: &mut impl Write) -> io::Result<()> {
    writeln!(model, r#"<resources><object id="1" type="model"><mesh><vertices>"#)?;
    for [x, y, z] in vertices.iter().map(|vertex| vertex.map(|part| part as f32)) {
        writeln!(model, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
    }
    writeln!(model, "</vertices><triangles>")?;
    for [a, b, c] in &mesh.triangles {
        writeln!(model, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#)?;
    }
    writeln!(
        model,
        r#"</triangles></mesh></object></resources><build><item objectid="1"/></build></model>"#
    )
}
