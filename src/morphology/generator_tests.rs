//! The pack's tables and stored forms against `vidyut-prakriya`.

use vidyut_prakriya::Vyakarana;
use vidyut_prakriya::args::{Linga, Pratipadika, Slp1String, Subanta, Taddhita, Taddhitanta, Vacana, Vibhakti};

use super::Analyzer;
use super::verb_forms::conjugate;

/// Regular forms that the generator misses: vārīṇi, vāre, madho, balīni and vadhūḥ.
const MISSED: [&str; 5] = ["vArIRi", "vAre", "maDo", "balIni", "vaDUH"];

/// The generator needs to be told how a stem was made.
fn pratipadika(stem: &str) -> Pratipadika {
    let text = |stem: &str| Slp1String::from(stem).unwrap();
    match stem.strip_suffix("vat") {
        Some(base) => Taddhitanta::new(Pratipadika::basic(text(base)), Taddhita::matup).into(),
        None if stem.ends_with(['A', 'I', 'U']) && stem != "lakzmI" => Pratipadika::nyap(text(stem)),
        None => Pratipadika::basic(text(stem)),
    }
}

#[test]
fn every_example_declines_as_the_generator_says() {
    let (Analyzer { grammar, .. }, panini) = (Analyzer::load("sa-lexicon").unwrap(), Vyakarana::new());
    let (mut compared, mut wrong) = (0, Vec::new());
    let rules = crate::rules::Pack::load("sa-lexicon").unwrap().catalogue();
    for (at, declension) in grammar.declensions.all.iter().enumerate() {
        let examples = rules.iter().filter(|rule| rule.id == declension.id).flat_map(|rule| &rule.examples);
        let stems: Vec<String> = examples.map(|it| crate::sanskrit::sounds::from_iast(it.input()).unwrap()).collect();
        let cells = || Vibhakti::iter().flat_map(|case| Vacana::iter().map(move |number| (case, number))).enumerate();
        for (stem, (cell, (case, number))) in stems.iter().flat_map(|stem| cells().map(move |it| (stem, it))) {
            let gender = Linga::iter().nth(declension.genders[0]).unwrap();
            let derived = panini.derive_subantas(&Subanta::new(pratipadika(stem), gender, case, number));
            let theirs: Vec<_> = derived.iter().map(|form| grammar.sandhi.in_pause(&form.text())).collect();
            let ours = grammar.declensions.inflect(stem, at, cell, &grammar.sandhi);
            compared += ours.len();
            wrong.extend(
                ours.iter()
                    .filter(|form| !theirs.contains(form) && !MISSED.contains(&form.as_str()))
                    .map(|form| format!("{form}: {theirs:?}")),
            );
        }
    }
    assert!(compared > 800 && wrong.is_empty(), "{compared} compared\n{}", wrong.join("\n"));
}

#[test]
fn the_stored_forms_are_those_that_the_generator_gives() {
    let Analyzer { grammar, lexicon, .. } = Analyzer::load("sa-lexicon").unwrap();
    for (at, root) in lexicon.roots.iter().enumerate().step_by(150) {
        let rows = conjugate(root, &grammar.verbs).unwrap().into_iter();
        for (recipe, cells) in rows.filter(|(recipe, _)| grammar.verbs.derivation(*recipe).is_none()) {
            for (cell, form) in
                cells.iter().enumerate().flat_map(|(cell, forms)| forms.iter().map(move |it| (cell, it)))
            {
                let mut is_found = false;
                let form = grammar.sandhi.respell(grammar.sandhi.in_pause(form));
                lexicon.find_verb(&form, |hit| is_found |= (hit.root, hit.recipe, hit.cell) == (at, recipe, cell));
                assert!(is_found, "{form} of {}", root.name);
            }
        }
    }
}
