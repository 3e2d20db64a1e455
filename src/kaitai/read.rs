//! Reads objects and their members from streams.

use super::evaluate::Context;
use super::model::{Check, Data, EndianSwitch, Extent, MemberSource, ReadRule, Repeat};
use super::run::{
    Fallible, Interpreter, Item, MAX_BYTES, MissingCase, Object, Slot, Stream, fault,
};
use super::trace::Holder;

/// Allocating this many slots for an object counts as one step.
const SLOTS_PER_STEP: usize = 4;

impl Interpreter<'_> {
    /// Reads the frame as the layout's top-level type.
    pub fn read_root(&mut self) -> Fallible<usize> {
        let root = Object {
            id: 0,
            slots: 0,
            stream: 0,
            parent: Item::Null,
            root: 0,
            is_big_endian: None,
        };
        self.read_object(root, &[])
    }

    /// Reads an object. `new` has the root and the byte order of the object that holds it.
    fn read_object(&mut self, mut new: Object, arguments: &[Item]) -> Fallible<usize> {
        let own = &self.model.types[new.id];
        self.spend(own.members.len().div_ceil(SLOTS_PER_STEP))?;
        let object = self.objects.len();
        let slots = self.slots.len();
        new.slots = slots;
        if own.is_root
            && self
                .objects
                .get(new.root)
                .is_none_or(|root| root.id != new.id)
        {
            new.root = object;
        }
        self.objects.push(new);
        self.slots
            .extend(arguments.iter().map(|&item| Slot { item, offset: None }));
        self.slots
            .resize(slots + own.members.len(), Slot::default());
        if let Some(switch) = &own.endian {
            self.objects[object].is_big_endian = Some(self.choose_endian(switch, object)?);
        }
        for slot in own.sequence.clone() {
            let stream = &mut self.streams[new.stream];
            if let Some(integer) = own.members[slot].plain
                && integer.bytes <= stream.left()
                && self.trace.is_none()
            {
                let offset = Some(stream.byte_offset() as u32);
                let item = Item::Integer(integer.value(&self.bytes[stream.advance(integer.bytes)]));
                self.slots[slots + slot] = Slot { item, offset };
                continue;
            }
            self.fill(object, slot).map_err(|mut fault| {
                fault.unfinished = Some(Item::Object(object));
                fault
            })?;
        }
        Ok(object)
    }

    fn choose_endian(&mut self, switch: &EndianSwitch, object: usize) -> Fallible<bool> {
        let context = Context::of(object);
        let on = self.evaluate(&switch.on, context)?;
        let chosen = self.choose(on, &switch.cases, context)?.copied();
        chosen
            .or(switch.default)
            .ok_or_else(|| fault("no case of its `endian` switch matches"))
    }

    /// Returns an object's member. An instance is evaluated when it is first asked for.
    #[inline]
    pub fn member(&mut self, object: usize, slot: usize) -> Fallible<Item> {
        let Object { id, slots, .. } = self.objects[object];
        if matches!(self.slots[slots + slot].item, Item::Absent)
            && slot >= self.model.types[id].sequence.end
        {
            self.fill(object, slot)?;
        }
        Ok(self.slots[slots + slot].item)
    }

    /// Reads or evaluates a member, and stores it in its slot.
    fn fill(&mut self, object: usize, slot: usize) -> Fallible<()> {
        let Object {
            id, slots, stream, ..
        } = self.objects[object];
        let own = &self.model.types[id];
        let member = &own.members[slot];
        let context = Context::of(object);
        let place = slots + slot;
        let filled = self.nested(|run| {
            if let Some(condition) = &member.condition
                && !run.test(condition, context)?
            {
                if slot >= own.sequence.end {
                    run.slots[place].item = Item::Null;
                }
                return Ok(());
            }
            match &member.source {
                MemberSource::Parameter => {}
                MemberSource::Value(value) => {
                    run.slots[place].item = run.evaluate(value, context)?;
                    if run.trace.is_some() {
                        run.trace_instance(value, object, place);
                    }
                }
                MemberSource::Read(reading) => {
                    run.read_placed(reading, context, place)?;
                    if let Some(missing) = &mut run.missing_case {
                        missing.member.get_or_insert(&member.name);
                    }
                }
            }
            Ok(())
        });
        filled.map_err(|mut fault| {
            let offset = self.slots[place].offset.map(|offset| offset as usize);
            fault.offset = fault
                .offset
                .or(offset)
                .or(Some(self.streams[stream].offset()));
            fault.path.push(member.name.clone());
            let unfinished = fault.unfinished.take();
            match (&mut self.slots[place].item, unfinished) {
                // An instance that failed must fail again next time, instead of returning a partial value.
                (item, _) if slot >= own.sequence.end => *item = Item::Absent,
                (&mut Item::List(list), Some(object)) => self.lists[list].push(object),
                (item, Some(object)) => *item = object,
                (_, None) => {}
            }
            fault
        })
    }

    /// Reads a member into the slot at `place`, using its `io` and `pos` if it has them.
    fn read_placed(&mut self, reading: &ReadRule, context: Context, place: usize) -> Fallible<()> {
        let stream = match reading
            .stream
            .as_ref()
            .map(|stream| self.evaluate(stream, context))
            .transpose()?
        {
            None => self.objects[context.object].stream,
            Some(Item::Stream(stream)) => stream,
            Some(_) => return Err(fault("its `io` is not a stream")),
        };
        let Some(position) = &reading.position else {
            return self.read_repeated(reading, stream, context, place);
        };
        let position = self.count(position, context)?.min(MAX_BYTES);
        let before = self.streams[stream].position;
        self.streams[stream].seek(position);
        let read = self.read_repeated(reading, stream, context, place);
        self.streams[stream].seek(before);
        read
    }

    fn read_repeated(
        &mut self,
        reading: &ReadRule,
        stream: usize,
        context: Context,
        place: usize,
    ) -> Fallible<()> {
        let start = &self.streams[stream];
        let offset = if start.bit_count > 0 && reading.data.is_bits() {
            start.offset()
        } else {
            start.byte_offset()
        };
        self.slots[place].offset = Some(offset as u32);
        let times = match &reading.repeat {
            Repeat::Once => {
                let item = self.read_checked(reading, stream, context)?;
                self.slots[place].item = item;
                if self.trace.is_some() {
                    self.trace_holder(Holder::Slot(place), item, context.object, place);
                }
                return Ok(());
            }
            Repeat::Times(times) => self.integer(times, context)?,
            Repeat::Until(_) | Repeat::ToEnd => i64::MAX,
        };
        self.repetitions += 1;
        let read = self.read_list(reading, times, stream, context, place);
        self.repetitions -= 1;
        read
    }

    /// Reads up to `times` items into a list in the slot at `place`.
    fn read_list(
        &mut self,
        reading: &ReadRule,
        times: i64,
        stream: usize,
        mut context: Context,
        place: usize,
    ) -> Fallible<()> {
        // Store the list first, because an item may refer to earlier items.
        let list = self.lists.len();
        self.slots[place].item = self.new_list();
        if let (Repeat::Times(_), Some(integer)) = (&reading.repeat, reading.plain_items())
            && (1..=(self.streams[stream].left() / integer.bytes) as i64).contains(&times)
            && self.trace.is_none()
        {
            self.spend(times as usize)?;
            let bytes = &self.bytes[self.streams[stream].advance(times as usize * integer.bytes)];
            let items = bytes
                .chunks_exact(integer.bytes)
                .map(|bytes| Item::Integer(integer.value(bytes)));
            self.lists[list].extend(items);
            return Ok(());
        }
        for index in 0..times {
            let Stream {
                position,
                bit_count,
                ..
            } = self.streams[stream];
            let is_to_end = matches!(reading.repeat, Repeat::ToEnd);
            if is_to_end && self.streams[stream].is_at_end() {
                break;
            }
            self.spend(1)?;
            context.index = index;
            let offset = self.streams[stream].offset();
            context.item = self
                .read_checked(reading, stream, context)
                .map_err(|mut fault| {
                    fault.path.push(index.to_string().into());
                    fault.offset.get_or_insert(offset);
                    fault
                })?;
            if !matches!(context.item, Item::Absent) {
                if self.trace.is_some() {
                    let index = self.lists[list].len();
                    self.trace_holder(
                        Holder::Element { list, index },
                        context.item,
                        context.object,
                        place,
                    );
                }
                self.lists[list].push(context.item);
            }
            if is_to_end
                && self.streams[stream].position == position
                && self.streams[stream].bit_count == bit_count
            {
                return Err(fault("it repeats to the end, but reads nothing"));
            }
            if let Repeat::Until(condition) = &reading.repeat
                && self.test(condition, context)?
            {
                break;
            }
        }
        Ok(())
    }

    fn read_checked(
        &mut self,
        reading: &ReadRule,
        stream: usize,
        context: Context,
    ) -> Fallible<Item> {
        let item = self.read_data(&reading.data, reading.extent.as_ref(), stream, context)?;
        for Check { condition, wanted } in &reading.checks {
            if !self.test(condition, Context { item, ..context })? {
                self.trace_failure(condition, context);
                let found = self.value(item)?.to_string();
                return Err(fault(format!("it is {found:.40}, and should be {wanted}")));
            }
        }
        Ok(item)
    }

    fn read_data(
        &mut self,
        data: &Data,
        extent: Option<&Extent>,
        mut stream: usize,
        context: Context,
    ) -> Fallible<Item> {
        match (data, extent) {
            (&Data::Number(number, enumeration), _) => {
                let item = self.read_number(number, stream, context.object)?;
                if self.trace.is_some() {
                    self.trace_number(number, enumeration, stream, context.object);
                }
                Ok(enumeration.map_or(item, |id| self.in_enum(id, item)))
            }
            (Data::Bytes, Some(extent)) => {
                self.read_extent(extent, stream, context).map(Item::Bytes)
            }
            (&Data::Text(encoding), Some(extent)) => {
                let part = self.read_extent(extent, stream, context)?;
                self.trace_text(encoding);
                self.decode_text(part, encoding)
            }
            (Data::Bytes | Data::Text(_), None) => Err(fault("it has no size")),
            (
                Data::Object {
                    id,
                    arguments,
                    parent,
                },
                _,
            ) => {
                if let Some(extent) = extent {
                    let origin = self.streams[stream].byte_offset();
                    let data = self.read_extent(extent, stream, context)?.range();
                    stream = self.streams.len();
                    self.streams.push(Stream {
                        data,
                        origin,
                        ..Stream::default()
                    });
                }
                let arguments = self.evaluate_all(arguments, context)?;
                let parent = parent
                    .as_ref()
                    .map_or(Ok(Item::Object(context.object)), |parent| {
                        self.evaluate(parent, context)
                    })?;
                let new = Object {
                    id: *id,
                    stream,
                    parent,
                    ..self.objects[context.object]
                };
                self.read_object(new, &arguments).map(Item::Object)
            }
            (Data::Switch { on, cases, default }, _) => {
                let on = self.evaluate(on, context)?;
                if let Some(data) = self.choose(on, cases, context)? {
                    return self.read_data(data, extent, stream, context);
                }
                let has_types = cases
                    .iter()
                    .any(|(_, data)| matches!(data, Data::Object { .. }));
                if default.is_none() && has_types && self.repetitions == 0 {
                    self.missing_case
                        .get_or_insert(MissingCase { on, member: None });
                }
                match (default, extent) {
                    (Some(data), _) => self.read_data(data, extent, stream, context),
                    (None, Some(_)) => self.read_data(&Data::Bytes, extent, stream, context),
                    (None, None) => Ok(Item::Absent),
                }
            }
        }
    }
}
