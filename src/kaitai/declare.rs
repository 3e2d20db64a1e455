//! The first pass over a layout and its imports: which types, enums and members there are, and where.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use super::LayoutError;
use super::model::{Endian, TypeId};
use super::type_name::{Defaults, primitive, type_names};
use super::yaml_values::{check_keys, integer, is_big_endian};
use crate::util::yaml::{self, DuplicateKeys, Node};

const MAX_FILES: usize = 256;
/// The version of Kaitai Struct that we follow.
const VERSION: [u32; 2] = [0, 11];

const TYPE_KEYS: &str = "meta doc doc-ref params seq instances types enums to-string";
const META_KEYS: &str = "id title application file-extension xref tags license ks-version ks-debug ks-opaque-types \
    imports encoding endian bit-endian";

/// A callback that returns the text of an imported file, or an error message.
pub type ReadImport<'a> = &'a mut dyn FnMut(&Path) -> Result<String, String>;

impl Defaults {
    /// Applies the settings in a type's `meta`.
    fn update(&mut self, meta: &Node) -> Result<(), yaml::Error> {
        check_keys(meta, "`meta`", META_KEYS)?;
        if let Some(endian) = meta.get("endian") {
            self.endian = Some(match endian.map() {
                Some(_) => Endian::Calculated,
                None if is_big_endian(endian)? => Endian::Big,
                None => Endian::Little,
            });
        }
        if let Some(version) = meta.get("ks-version") {
            check_version(version)?;
        }
        if let Some(endian) = meta.get("bit-endian") {
            self.are_bits_little_endian = !is_big_endian(endian)?;
        }
        if let Some(encoding) = meta.get("encoding") {
            self.encoding = Some(encoding.text("`encoding`")?.to_owned());
        }
        Ok(())
    }
}

fn check_version(node: &Node) -> Result<(), yaml::Error> {
    let text = node.text("`ks-version`")?;
    let numbers: Result<Vec<u32>, _> = text.split('.').take(2).map(str::parse).collect();
    match numbers {
        Ok(numbers) if numbers[..] <= VERSION[..] => Ok(()),
        Ok(_) => Err(node.error(format!(
            "it needs Kaitai Struct {text}, and sattnc follows {}.{}",
            VERSION[0], VERSION[1]
        ))),
        Err(_) => Err(node.error(format!("`{text}` is not a version, such as 0.11"))),
    }
}

/// Whether a member is one of a type's `params`, `seq` or `instances`.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Parameter,
    Sequence,
    Instance,
}

/// A member, still as YAML.
pub struct DeclaredMember {
    pub name: String,
    pub role: Role,
    pub node: Node,
}

/// A type with its members, and the types and enums that are declared in it.
pub struct DeclaredType {
    pub name: String,
    pub file: usize,
    /// The type that it is declared in.
    pub outer: Option<TypeId>,
    /// The top-level type of its file.
    pub root: TypeId,
    pub defaults: Defaults,
    /// Its own `endian`, if that is a switch.
    pub endian_switch: Option<Node>,
    pub members: Vec<DeclaredMember>,
    pub slots: HashMap<String, usize>,
    types: HashMap<String, TypeId>,
    enums: HashMap<String, usize>,
}

/// All that a layout and its imports declare.
#[derive(Default)]
pub struct Declared {
    files: Vec<PathBuf>,
    pub types: Vec<DeclaredType>,
    /// The names and values of each enum.
    pub enums: Vec<Vec<(String, i128)>>,
    doc: String,
}

/// Reads a layout, and through `read` each file that it imports.
pub fn declare(name: &str, text: &str, read: ReadImport) -> Result<Declared, LayoutError> {
    let mut declared = Declared {
        files: vec![name.into()],
        ..Declared::default()
    };
    let mut texts = vec![text.to_owned()];
    let mut file = 0;
    while file < texts.len() {
        let imports = declared
            .add_file(file, &texts[file])
            .map_err(|error| declared.locate(file, error))?;
        for (path, node) in imports {
            if declared.files.iter().any(|known| simplified(known) == path) {
                continue;
            }
            let text = if texts.len() < MAX_FILES {
                read(&path)
            } else {
                Err(format!("the limit is {MAX_FILES} files"))
            };
            let cannot = |cause| node.error(format!("cannot import {}: {cause}", path.display()));
            texts.push(text.map_err(|cause| declared.locate(file, cannot(cause)))?);
            declared.files.push(path);
        }
        file += 1;
    }
    Ok(declared)
}

/// Removes `.` and `..` from a path, so that files which import each other are read once.
fn simplified(path: &Path) -> PathBuf {
    let mut simple = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if simple.file_name().is_some() => {
                simple.pop();
            }
            part => simple.push(part),
        }
    }
    simple
}

impl Declared {
    /// The layout's own `doc`, which holds its `:field` lines.
    pub fn doc(&self) -> &str {
        &self.doc
    }

    /// Gives an error the name of its file.
    pub fn locate(&self, file: usize, error: yaml::Error) -> LayoutError {
        LayoutError {
            file: self.files[file].display().to_string(),
            line: error.line,
            cause: error.cause,
        }
    }

    /// Declares a file's types, and returns the files that it imports.
    fn add_file(&mut self, file: usize, text: &str) -> Result<Vec<(PathBuf, Node)>, yaml::Error> {
        let root = yaml::load(text, DuplicateKeys::Refused)?;
        if root
            .get("seq")
            .or(root.get("instances"))
            .or(root.get("meta"))
            .is_none()
        {
            return Err(root.error(
                "it has no `meta`, `seq` or `instances`, so it is not a Kaitai Struct layout",
            ));
        }
        if file == 0 {
            self.doc = root
                .get("doc")
                .and_then(Node::scalar)
                .unwrap_or_default()
                .to_owned();
        }
        let meta = |key: &str| root.get("meta")?.get(key);
        let stem = self.files[file]
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let id = self.add_type(
            meta("id").and_then(Node::scalar).unwrap_or(&stem),
            &root,
            file,
            None,
        )?;
        let imports = meta("imports").map_or(&[][..], |node| {
            node.list().unwrap_or(std::slice::from_ref(node))
        });
        let mut names = Vec::new();
        for node in imports {
            names.push((node.text("an import")?, node));
        }
        if meta("ks-opaque-types").and_then(Node::scalar) == Some("true") {
            let is_imported = |name: &str| {
                let mut paths = imports.iter().filter_map(Node::scalar);
                paths.any(|path| path.rsplit('/').next() == Some(name))
            };
            let unknown = self.unknown_types(id).into_iter();
            names.extend(unknown.filter(|(name, _)| !is_imported(name)));
        }
        let path_of = |(name, node): (&str, &Node)| {
            // Kaitai's compiler has an option for the root of absolute imports. We use the first file's directory.
            let beside = if name.starts_with('/') {
                &self.files[0]
            } else {
                &self.files[file]
            };
            let path = beside.with_file_name(format!("{}.ksy", name.trim_start_matches('/')));
            (simplified(&path), node.clone())
        };
        Ok(names.into_iter().map(path_of).collect())
    }

    /// The types that a file uses and does not declare. Kaitai leaves such opaque types to other code, and we look
    /// for a layout of that name.
    fn unknown_types(&self, root: TypeId) -> Vec<(&str, &Node)> {
        let mut unknown = Vec::new();
        for (id, own) in self.types.iter().enumerate().skip(root) {
            let read = own
                .members
                .iter()
                .filter(|member| member.role != Role::Parameter);
            for node in read.filter_map(|member| member.node.get("type")) {
                for name in type_names(node) {
                    let is_known = matches!(name, "str" | "strz")
                        || name.contains("::")
                        || primitive(name, &own.defaults).is_some()
                        || self.find_type(id, &[name]).is_some();
                    if !is_known {
                        unknown.push((name, node));
                    }
                }
            }
        }
        unknown
    }

    fn add_type(
        &mut self,
        name: &str,
        node: &Node,
        file: usize,
        outer: Option<TypeId>,
    ) -> Result<TypeId, yaml::Error> {
        if !node.is_null() {
            check_keys(node, "a type", TYPE_KEYS)?;
        }
        let mut defaults = outer
            .map(|outer| self.types[outer].defaults.clone())
            .unwrap_or_default();
        if let Some(meta) = node.get("meta") {
            defaults.update(meta)?;
        }
        let members = members(node)?;
        let mut slots = HashMap::new();
        for (slot, member) in members.iter().enumerate() {
            if slots.insert(member.name.clone(), slot).is_some() {
                return Err(member
                    .node
                    .error(format!("`{}` is declared twice in `{name}`", member.name)));
            }
        }
        let id = self.types.len();
        self.types.push(DeclaredType {
            name: name.to_owned(),
            file,
            outer,
            root: outer.map_or(id, |outer| self.types[outer].root),
            defaults,
            endian_switch: node
                .get("meta")
                .and_then(|meta| meta.get("endian"))
                .filter(|endian| endian.map().is_some())
                .cloned(),
            members,
            slots,
            types: HashMap::new(),
            enums: HashMap::new(),
        });
        for (name, values) in entries(node, "enums")? {
            let value = |(number, name): &(Node, Node)| {
                if name.is_null() {
                    return Err(
                        number.error("this value of the enum has no name; put `null` in quotes")
                    );
                }
                let name = name.get("id").unwrap_or(name).text("an enum's name")?;
                Ok((name.to_owned(), integer(number)?))
            };
            self.types[id]
                .enums
                .insert(name.text("an enum's name")?.to_owned(), self.enums.len());
            self.enums.push(
                values
                    .entries("an enum")?
                    .iter()
                    .map(value)
                    .collect::<Result<_, _>>()?,
            );
        }
        for (name, inner) in entries(node, "types")? {
            let name = name.text("a type's name")?;
            let inner = self.add_type(name, inner, file, Some(id))?;
            self.types[id].types.insert(name.to_owned(), inner);
        }
        Ok(id)
    }

    /// Iterates over a type and its enclosing types, innermost first.
    fn scopes(&self, from: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(from), |&id| self.types[id].outer)
    }

    /// Looks up a type by its path, such as `a::b`, from the scope of the type `from`.
    pub fn find_type(&self, from: TypeId, path: &[impl AsRef<str>]) -> Option<TypeId> {
        let (first, rest) = path.split_first()?;
        let descend = |outer: TypeId| {
            rest.iter().try_fold(outer, |id, name| {
                self.types[id].types.get(name.as_ref()).copied()
            })
        };
        let is_named = |&id: &TypeId| self.types[id].name == first.as_ref();
        let in_scope = self.scopes(from).flat_map(|id| {
            [
                self.types[id].types.get(first.as_ref()).copied(),
                Some(id).filter(is_named),
            ]
        });
        let files = (0..self.types.len())
            .filter(|&id| self.types[id].outer.is_none())
            .filter(is_named);
        in_scope.flatten().chain(files).find_map(descend)
    }

    /// Like `find_type`, for a path as a layout writes it, such as `outer::inner`.
    pub fn type_named(&self, from: TypeId, name: &str) -> Option<TypeId> {
        self.find_type(from, &name.split("::").collect::<Vec<_>>())
    }

    /// Looks up an enum by its path, such as `a::b`, from the scope of the type `from`.
    pub fn find_enum(&self, from: TypeId, path: &[impl AsRef<str>]) -> Option<usize> {
        let (name, scopes) = path.split_last()?;
        let own = |id: TypeId| self.types[id].enums.get(name.as_ref()).copied();
        if scopes.is_empty() {
            self.scopes(from).find_map(own)
        } else {
            own(self.find_type(from, scopes)?)
        }
    }
}

fn entries<'a>(node: &'a Node, key: &str) -> Result<&'a [(Node, Node)], yaml::Error> {
    node.get(key)
        .map_or(Ok(&[]), |value| value.entries(&format!("`{key}`")))
}

fn members(node: &Node) -> Result<Vec<DeclaredMember>, yaml::Error> {
    let mut members = Vec::new();
    for (key, role) in [("params", Role::Parameter), ("seq", Role::Sequence)] {
        let Some(list) = node.get(key) else {
            continue;
        };
        let items = list
            .list()
            .ok_or_else(|| list.error(format!("`{key}` should be a list")))?;
        for (place, item) in items.iter().enumerate() {
            let name = item.get("id").map(|id| id.text("`id`")).transpose()?;
            let name = name.map_or_else(|| format!("_unnamed{place}"), str::to_owned);
            members.push(DeclaredMember {
                name,
                role,
                node: item.clone(),
            });
        }
    }
    for (name, item) in entries(node, "instances")? {
        members.push(DeclaredMember {
            name: name.text("an instance's name")?.to_owned(),
            role: Role::Instance,
            node: item.clone(),
        });
    }
    Ok(members)
}
