//! Patch files: what is read tessellates to a finite mesh, or is refused.

#![no_main]

use inkcast::surface::{Mesh, parse_patches};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = inkcast::decode_text(bytes, None) else { return };
    let Ok(patches) = parse_patches(&text) else { return };
    // A tolerance in step with the size keeps the mesh small.
    let samples = patches.iter().flat_map(|patch| [0.0, 0.4, 1.0].map(|t| patch.eval(t, t)));
    let size = samples.flatten().fold(1e-3, |size, value| value.abs().max(size));
    let Ok(mesh) = Mesh::from_patches(&patches, size / 4.0) else { return };
    let values = [mesh.positions(), mesh.normals()];
    assert!(values.iter().flat_map(|list| list.as_flattened()).all(|value| value.is_finite()));
});
