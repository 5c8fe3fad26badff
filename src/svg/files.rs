//! What an address leads to: the data in it, or a file in the one folder that the caller allows.
//! Nothing is ever fetched.

use std::path::{Component, Path, PathBuf};

use data_url::DataUrl;

use super::limits::{Allowance, Limit};
use super::source;
use super::warnings::{Warnings, quote};
use crate::{ErrorKind, Result};

pub(super) struct Files<'a> {
    /// With every link in it resolved.
    allowed: Option<PathBuf>,
    allowance: &'a Allowance,
    warnings: &'a Warnings,
}

pub(super) struct File {
    pub(super) bytes: Vec<u8>,
    /// What its own addresses are relative to. Embedded data may have none.
    pub(super) folder: Option<PathBuf>,
}

impl<'a> Files<'a> {
    pub(super) fn new(
        allowed: Option<&Path>,
        allowance: &'a Allowance,
        warnings: &'a Warnings,
    ) -> Result<Self> {
        let resolve = |folder: &Path| {
            let found = folder.read_dir().and_then(|_| folder.canonicalize());
            found.map_err(|cause| {
                crate::Error::from(cause)
                    .about(format_args!("the allowed folder {}", folder.display()))
            })
        };
        Ok(Self { allowed: allowed.map(resolve).transpose()?, allowance, warnings })
    }

    /// What the addresses in a document are relative to. One with no file lies in the allowed folder.
    pub(super) fn folder_of(&self, document: Option<&Path>) -> Option<PathBuf> {
        let own = |file: &Path| Path::new(".").join(file).parent()?.canonicalize().ok();
        self.allowed.as_ref().and_then(|allowed| document.map_or(Some(allowed.clone()), own))
    }

    /// What an address holds, or else a warning that calls it a `kind`.
    pub(super) fn read(
        &self,
        kind: &str,
        address: &str,
        folder: Option<&Path>,
    ) -> Result<Option<File>> {
        let address = address.trim();
        if let Ok(url) = DataUrl::process(address) {
            let bytes = url.decode_to_vec().inspect_err(|_| {
                self.warnings.add(format!("an embedded {kind} is not valid base64"))
            });
            return Ok(bytes.ok().map(|(bytes, _)| File { bytes, folder: None }));
        }
        let problem = match self.locate(address, folder) {
            Ok(path) => match source::read_file(&path) {
                Ok(bytes) => {
                    // Even an empty file costs opening it.
                    self.allowance.spend(Limit::FileBytes, bytes.len().max(4096) as u64)?;
                    return Ok(Some(File { bytes, folder: path.parent().map(Into::into) }));
                }
                Err(error) if error.kind() == ErrorKind::LimitExceeded => return Err(error),
                Err(error) => error.to_string(),
            },
            Err(problem) => problem,
        };
        self.warnings.add(format!("the external {kind} {} is not read: {problem}", quote(address)));
        Ok(None)
    }

    fn locate(&self, address: &str, folder: Option<&Path>) -> Result<PathBuf, String> {
        let local =
            address.strip_prefix("file://").filter(|path| path.starts_with('/')).unwrap_or(address);
        // One letter before a colon is a drive.
        let has_scheme = local
            .split_once(':')
            .is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.contains(['/', '\\']));
        if has_scheme || local.starts_with("//") {
            return Err("addresses are never fetched".into());
        }
        let (Some(allowed), Some(folder)) = (&self.allowed, folder) else {
            return Err(match self.allowed {
                None => {
                    "linked files are read only from a folder that is allowed, as by --allow-files"
                }
                Some(_) => "an image or embedded data cannot link to other files",
            }
            .into());
        };
        let outside = || "it lies outside the allowed folder".to_owned();
        let mut path = PathBuf::new();
        for part in
            folder.join(unescape(local.split(['?', '#']).next().unwrap_or(local))).components()
        {
            if part == Component::ParentDir { _ = path.pop() } else { path.push(part) }
        }
        // First by name, so that nothing outside is even looked at, and then through any links.
        let path = Some(path).filter(|path| path.starts_with(allowed)).ok_or_else(outside)?;
        match path.canonicalize().map_err(|cause| crate::Error::from(cause).to_string())? {
            path if !path.starts_with(allowed) => Err(outside()),
            // Reading a pipe or a device might never end.
            path if !path.is_file() => Err("it is not a file".into()),
            path => Ok(path),
        }
    }
}

/// The text with each `%20` and the like replaced.
pub(super) fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
