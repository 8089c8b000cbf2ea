//! A removal under the eyes of observers, and asked for from two levels at once.

use std::rc::Rc;

use devs_runtime::network::{Change, Network};
use devs_runtime::observe::{Filter, Observer, Removal, Transition};
use devs_runtime::{Cause, prelude::*};

use crate::models::{Script, failure, managed, run, timer};

/// Restocks at time 1, and sells out on leaving.
#[atomic]
#[derive(Debug)]
struct Shop(u32, #[expect(dead_code, reason = "only its count is read")] Rc<()>);

impl Atomic for Shop {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ShopPhase::Active, 1.0);
    }

    fn delta_int(&mut self, _: &mut Context<Self>) {
        self.0 += 1;
    }

    fn exit(&mut self, _: &Context<Self>) {
        self.0 = 0;
    }
}

coupled! {
    struct Mall(lease: &Rc<()>) {
        components { shops: [Shop] = [10, 20].map(|stock| Shop(stock, lease.clone())) }
    }
}

#[derive(Default)]
struct Shops(Vec<String>);

impl Observer for Shops {
    fn transition(&mut self, seen: &Transition<'_>) -> Result<(), Cause> {
        if seen.time > 0.0 && seen.path.as_str().contains("shop") {
            self.0.push(format!("{} {} {:?}", seen.path, seen.kind, seen.state));
        }
        Ok(())
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.0.push(format!("{} leaves", removal.path));
        Ok(())
    }
}

#[test]
fn observers_see_the_last_transition_and_keep_nothing_alive() {
    for doomed in ["town", "town.mall"] {
        let lease = Rc::new(());
        let mut town = managed(vec![(1.0, Change::remove("shop"))]);
        town.add("shop", Shop(5, lease.clone())).unwrap();
        town.add("mall", Mall::new(&lease)).unwrap();
        let mut land = managed(vec![(1.0, Change::remove(doomed))]);
        land.add("town", town).unwrap();
        let (mut all, mut one, mut none) = <(Shops, Shops, Shops)>::default();
        let mut sim = (Simulation::new(land).unwrap().observe(&mut all))
            .observe(Filter::new().only("town.mall.shops[1]").apply(&mut one))
            .observe(Filter::new().except("town").apply(&mut none));
        sim.step().unwrap();
        assert_eq!(Rc::strong_count(&lease), 1);
        drop(sim);
        let last = format!("{doomed} leaves");
        let expected = [
            "town.shop internal Shop(6, ())",
            "town.mall.shops[0] internal Shop(11, ())",
            "town.mall.shops[1] internal Shop(21, ())",
            "town.shop leaves",
            &last,
        ];
        assert_eq!(all.0, expected);
        assert_eq!(one.0, [expected[2], &last]);
        assert!(none.0.is_empty());
    }
}

/// At time 1, `inner` asks for one change and the network around it for another.
fn both(inside: Vec<Change>, outside: Change) -> Network {
    let mut inner = managed(inside.into_iter().map(|change| (1.0, change)).collect());
    inner.add_output::<u32>("out").unwrap();
    inner.add("car", timer(5.0, 7)).unwrap();
    inner.couple("car.out", "self.out").unwrap();
    let mut garage = Network::new();
    garage.add("van", timer(5.0, 8)).unwrap();
    inner.add("garage", garage).unwrap();
    let mut outer = managed(vec![(1.0, outside)]);
    outer.add("inner", inner).unwrap();
    outer.couple("inner.out", "log.value").unwrap();
    outer
}

#[test]
fn an_inner_and_an_outer_request_for_one_loss_count_as_one() {
    let uncouple = || Change::uncouple("car.out", "self.out");
    let pairs = [
        (Change::remove("car"), Change::remove("inner.car")),
        (Change::remove("car"), Change::remove("car").within("inner")),
        (Change::remove("car"), uncouple().within("inner")),
        (uncouple(), uncouple().within("inner")),
        (Change::remove_output("out"), Change::remove_output("inner.out")),
        (Change::remove_output("out"), uncouple().within("inner")),
        (Change::remove_output("out"), Change::uncouple("inner.out", "log.value")),
    ];
    for (inside, outside) in pairs {
        assert_eq!(crate::models::logged(&run(both(vec![inside], outside))), []);
    }
    let after = run(both(vec![Change::remove("garage")], Change::remove("inner.garage.van")));
    assert!(after.component::<Network>("inner.garage").is_err());
}

#[test]
fn an_outer_removal_spares_the_successor_of_the_model_that_it_names() {
    let renewal = vec![Change::remove("car"), Change::add("car", || timer(1.0, 9))];
    let after = run(both(renewal, Change::remove("inner.car")));
    assert_eq!(after.component::<crate::models::Timer>("inner.car").unwrap().value, 9);
}

#[test]
fn a_move_and_a_removal_of_one_model_conflict_across_levels_too() {
    let pairs = [
        (Change::relocate("car", "taxi"), Change::remove("inner.car")),
        (Change::remove("car"), Change::relocate("inner.car", "car")),
    ];
    for (inside, outside) in pairs {
        let error = failure(both(vec![inside], outside));
        assert!(error.ends_with("another change of this step moves or removes it"), "{error}");
    }
}

#[test]
fn a_loss_of_an_earlier_step_excuses_nothing() {
    let mut outer = both(vec![Change::remove("car")], Change::remove("inner.car"));
    outer.add("late", Script(vec![(2.0, Change::remove("inner.car"))])).unwrap();
    outer.couple("late.out", "executive").unwrap();
    assert!(failure(outer).starts_with("`late` at time 2: cannot remove `inner.car`"));
}

#[test]
fn many_ports_keep_their_couplings_while_others_go() {
    let gone = |port: &u32| port.is_multiple_of(3);
    let losses =
        (0..40).filter(gone).map(|port| (1.0, Change::remove_output(format!("inner.p{port}"))));
    let (mut outer, mut inner) = (managed(losses.collect()), Network::new());
    for port in 0..40 {
        inner.add(&format!("t{port}"), timer(2.0, 100 + port)).unwrap();
        inner.add_output::<u32>(&format!("p{port}")).unwrap();
        inner.couple(&format!("t{port}.out"), &format!("self.p{port}")).unwrap();
    }
    outer.add("inner", inner).unwrap();
    (0..40).for_each(|port| outer.couple(&format!("inner.p{port}"), "log.value").unwrap());
    let kept = (0..40).filter(|port| !gone(port)).map(|port| 100 + port).collect();
    assert_eq!(crate::models::logged(&run(outer)), [(2.0, kept)]);
}
