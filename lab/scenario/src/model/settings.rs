//! Turns a list of keys into a scenario, and back.

use super::{
    Attack, Battery, Buildings, Class, Ends, Failures, Group, Mobility, Nodes, Output, Radio, Run,
    Scenario, Traffic, Transceiver,
};
use crate::SettingError;
use crate::keys::{self, Declared, Owner, Reader, Scope, Section, Setting, Sources, Values};
use serde_json::Value as Json;

impl Scenario {
    /// A key that is left out has its default, and one that the chosen model or kind does not have
    /// is passed over. The limits are not checked.
    pub fn from_values(values: &Values) -> Result<(Self, Sources), SettingError> {
        let sources = Default::default();
        let reader = Reader { values, sources };
        let scope = |owner, is_plain| Scope {
            reader: &reader,
            owner,
            is_plain,
            section: "",
            withheld: &[],
        };
        let whole = scope(Owner::Scenario, true);
        let groups = or_plain(&values.groups, Group::PLAIN);
        let classes = or_plain(&values.classes, Class::PLAIN);
        let group = |&name| Group::read(name, scope(Owner::Group(name), groups == [Group::PLAIN]));
        let class = |&name| Class::read(name, scope(Owner::Class(name), classes == [Class::PLAIN]));
        let buildings = whole.section("buildings.");
        let scenario = Self {
            run: Run::read(&whole)?,
            radio: read_radio(whole.section("radio."))?,
            buildings: buildings
                .has_section()
                .then(|| Buildings::read(&buildings))
                .transpose()?,
            groups: groups.iter().map(group).collect::<Result<_, _>>()?,
            classes: classes.iter().map(class).collect::<Result<_, _>>()?,
            attack: read_attack(whole.section("attack."))?,
            output: Output::read(&whole.section("output."))?,
        };
        Ok((scenario, reader.sources.into_inner()))
    }

    /// Every key of the models and kinds that it has, in the order of a study file.
    pub fn settings(&self) -> Vec<Setting> {
        let mut all = Vec::new();
        let whole = |section: &'static str| move |key: &str| format!("{section}{key}");
        self.list(&self.run, whole(""), &mut all);
        for group in &self.groups {
            let of = |section| move |key: &str| self.group_key(group, &whole(section)(key));
            let first = all.len();
            self.list(&group.nodes, of(""), &mut all);
            for place in all[first..].iter_mut().filter(|it| it.key.name != "count") {
                place.applies = group.mobility.uses_area();
            }
            self.list(&group.mobility, of("mobility."), &mut all);
            let mut own = Vec::new();
            self.list(&group.radio, |key| group.radio_key(key), &mut own);
            all.extend(own.into_iter().filter(|it| !it.value.is_null()));
            self.list(&group.battery, of("battery."), &mut all);
            self.list(&group.failures, of("failures."), &mut all);
        }
        self.list(&self.radio, whole("radio."), &mut all);
        if let Some(buildings) = &self.buildings {
            self.list(buildings, whole("buildings."), &mut all);
        }
        for class in &self.classes {
            self.list(&class.traffic, |key| self.class_key(class, key), &mut all);
        }
        match &self.attack {
            Some(attack) => self.list(attack, whole("attack."), &mut all),
            None => all.extend(keys::find("attack.kind").map(|key| Setting {
                name: "attack.kind".to_owned(),
                key,
                value: Json::Null,
                applies: true,
            })),
        }
        self.list(&self.output, whole("output."), &mut all);
        all
    }

    fn list(&self, section: &impl Section, name: impl Fn(&str) -> String, all: &mut Vec<Setting>) {
        section.visit(self, &mut |key, value, applies| {
            all.push(Setting {
                name: name(key.name),
                key,
                value,
                applies,
            });
        });
    }

    pub(crate) fn declared() -> Vec<Declared> {
        let mut all = Vec::new();
        let (group, class) = (Owner::Group(Group::PLAIN), Owner::Class(Class::PLAIN));
        declare::<Run>(Owner::Scenario, "", &mut all);
        declare::<Nodes>(group, "", &mut all);
        declare::<Mobility>(group, "mobility.", &mut all);
        declare::<Battery>(group, "battery.", &mut all);
        declare::<Failures>(group, "failures.", &mut all);
        declare::<Radio>(Owner::Scenario, "radio.", &mut all);
        declare::<Buildings>(Owner::Scenario, "buildings.", &mut all);
        declare::<Traffic>(class, "", &mut all);
        declare::<Attack>(Owner::Scenario, "attack.", &mut all);
        declare::<Output>(Owner::Scenario, "output.", &mut all);
        all
    }

    /// Whether its nodes are the one group of a study without `[groups]`.
    pub fn has_plain_nodes(&self) -> bool {
        matches!(&self.groups[..], [only] if only.name == Group::PLAIN)
    }

    /// Whether its traffic is the one class of a study without `[flows]`.
    pub fn has_plain_traffic(&self) -> bool {
        matches!(&self.classes[..], [only] if only.name == Class::PLAIN)
    }

    /// The name of the setting `own` of a group, such as its `mobility.speed`.
    pub fn group_key(&self, group: &Group, own: &str) -> String {
        match self.has_plain_nodes() {
            true => Owner::Group(&group.name).plain_name(own),
            false => Owner::Group(&group.name).whole_name(own),
        }
    }

    /// The name of the setting `own` of a class, such as its `packet_size`.
    pub fn class_key(&self, class: &Class, own: &str) -> String {
        match self.has_plain_traffic() {
            true => Owner::Class(&class.name).plain_name(own),
            false => Owner::Class(&class.name).whole_name(own),
        }
    }
}

fn or_plain<'a>(names: &'a [String], plain: &'a str) -> Vec<&'a str> {
    match names {
        [] => vec![plain],
        _ => names.iter().map(String::as_str).collect(),
    }
}

fn declare<S: Section>(owner: Owner<'_>, section: &str, all: &mut Vec<Declared>) {
    S::declare(None, &mut |key, only| {
        let name = owner.plain_name(&format!("{section}{}", key.name));
        all.push(Declared { name, key, only });
    });
}

impl Group {
    /// The name of a key of its own radio.
    pub fn radio_key(&self, key: &str) -> String {
        Owner::Group(&self.name).whole_name(&format!("radio.{key}"))
    }

    fn read(name: &str, mut scope: Scope<'_>) -> Result<Self, SettingError> {
        if !scope.is_plain {
            // A group that names its own files inherits no others.
            let names_files = ["file", "files"]
                .iter()
                .any(|key| scope.section("mobility.").has_own(key));
            scope.withheld = match names_files {
                true => &["nodes.count", "mobility.file", "mobility.files"],
                false => &["nodes.count"],
            };
        }
        let battery = scope.section("battery.");
        // What it takes from [radio] depends on what it has of its own.
        let radio = Scope {
            is_plain: false,
            withheld: &["radio."],
            ..scope.section("radio.")
        };
        let mut group = Self {
            name: name.to_owned(),
            nodes: Nodes::read(&scope)?,
            mobility: Mobility::read(&scope.section("mobility."))?,
            radio: Transceiver::read(&radio)?,
            battery: Battery::read(&battery)?,
            failures: Failures::read(&scope.section("failures."))?,
        };
        if battery.has_section() && !battery.has("energy") {
            group.battery.energy = Some(Battery::USUAL_ENERGY);
        }
        // Where a sweep tries other models too, the positions give the count for all of them.
        let positions: Vec<Json> = scope
            .section("mobility.")
            .get("positions")?
            .unwrap_or_default();
        let listed = Some(positions.len() as u32).filter(|&count| count > 0);
        group.nodes.count = group.nodes.count.or(match &group.mobility {
            Mobility::File(_) => None,
            _ if scope.is_plain => listed.or(Some(Nodes::USUAL_COUNT)),
            Mobility::Static(_) => listed,
            _ => None,
        });
        Ok(group)
    }
}

impl Class {
    /// A class that chooses its own ends inherits no other way to choose them.
    fn read(name: &str, scope: Scope<'_>) -> Result<Self, SettingError> {
        let kind = scope.reader.values.keys.get("traffic.kind");
        let mut withheld = Vec::new();
        if ["from", "to", "count", "pairs"]
            .iter()
            .any(|key| scope.has_own(key))
        {
            withheld.extend(["traffic.flows", "traffic.pairs", "traffic.file"]);
            withheld.extend(kind.filter(|kind| *kind == "file").map(|_| "traffic.kind"));
        }
        if scope.has_own("pairs") {
            withheld.extend(["traffic.from", "traffic.to"]);
        }
        let scope = Scope {
            withheld: &withheld,
            ..scope
        };
        let mut traffic = Traffic::read(&scope)?;
        if let Some(ends) = traffic
            .kind
            .ends_mut()
            .filter(|ends| ends.parties.are_open())
        {
            ends.count.get_or_insert(Ends::USUAL_COUNT);
        }
        let name = name.to_owned();
        Ok(Self { name, traffic })
    }
}

fn read_radio(scope: Scope<'_>) -> Result<Radio, SettingError> {
    let mut radio = Radio::read(&scope)?;
    if !scope.has("rate") {
        radio.rate = radio.standard.usual_rate();
    }
    if radio.usual.sensitivity.is_none() {
        radio.usual.range.get_or_insert(Transceiver::USUAL_RANGE);
    }
    radio
        .usual
        .queue_length
        .get_or_insert(Transceiver::USUAL_QUEUE);
    Ok(radio)
}

fn read_attack(scope: Scope<'_>) -> Result<Option<Attack>, SettingError> {
    if scope.get::<Option<String>>("kind")?.flatten().is_none() {
        return Ok(None);
    }
    let mut attack = Attack::read(&scope)?;
    // An empty list names nobody, and must not bring in the default share.
    if scope.has("nodes") && attack.nodes.is_empty() && !scope.has("share") {
        attack.share = 0.0;
    }
    Ok(Some(attack))
}

impl From<Scenario> for Values {
    fn from(scenario: Scenario) -> Self {
        let settings = scenario.settings().into_iter();
        Self {
            keys: settings.map(|it| (it.name, it.value)).collect(),
            groups: scenario.groups.into_iter().map(|it| it.name).collect(),
            classes: scenario.classes.into_iter().map(|it| it.name).collect(),
        }
    }
}

impl TryFrom<Values> for Scenario {
    type Error = SettingError;

    fn try_from(values: Values) -> Result<Self, SettingError> {
        Ok(Self::from_values(&values)?.0)
    }
}
