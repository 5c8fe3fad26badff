//! Any text as an OBJ file: it is refused, or both schemes turn it into a manifold again.

#![no_main]

use inkcast::surface::{PolygonMesh, Scheme};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(mesh) = PolygonMesh::from_obj(text) else { return };
    let _ = mesh.to_mesh();
    for scheme in [Scheme::CatmullClark, Scheme::DooSabin] {
        let finer = mesh.subdivide(scheme, 2).unwrap();
        assert!(finer.positions().as_flattened().iter().all(|value| value.is_finite()));
        let again =
            PolygonMesh::new(vec![[0.0; 3]; finer.positions().len()], finer.faces()).unwrap();
        assert!(again.faces().eq(finer.faces()));
        let _ = finer.to_mesh().and_then(|triangles| triangles.write_stl(std::io::sink()));
    }
});
