(* Facts about the lists, loops and choices of Basics.v. *)

From Coq Require Export Lia ZifyBool.
From FairMMS Require Export Basics.
Open Scope Z_scope.

(** * Ranges *)

Lemma counting (P : Z -> Prop) :
  P 0 -> (forall t, 0 <= t -> P t -> P (t + 1)) -> forall t, 0 <= t -> P t.
Proof. apply natlike_ind. Qed.

(* Induction on an integer t, of which [nonnegative] says that 0 <= t. *)
Ltac count_up t nonnegative :=
  revert t nonnegative; refine (counting _ _ _); [| intros t nonnegative so_far].

Lemma range_succ t : 0 <= t -> range (t + 1) = range t ++ [t].
Proof.
  intro. unfold range. replace (Z.to_nat (t + 1)) with (S (Z.to_nat t)) by lia.
  rewrite seq_S, map_app. simpl. now rewrite Z2Nat.id.
Qed.

Lemma in_range count x : In x (range count) <-> 0 <= x < count.
Proof.
  unfold range. rewrite in_map_iff. split.
  - intros (k & <- & ?%in_seq). lia.
  - exists (Z.to_nat x). rewrite in_seq. lia.
Qed.

Lemma size_app {X} (l l' : list X) : size (l ++ l') = size l + size l'.
Proof. unfold size. induction l; cbn [app length]; lia. Qed.

Lemma size_map {X Y} (f : X -> Y) l : size (map f l) = size l.
Proof. unfold size. induction l; cbn [map length]; lia. Qed.

Lemma size_filter {X} (test : X -> bool) l : 0 <= size (filter test l) <= size l.
Proof. unfold size. induction l as [| x l]; simpl; [| destruct (test x); simpl]; lia. Qed.

Lemma size_pairs {X Y} (l : list X) (l' : list Y) : size (list_prod l l') = size l * size l'.
Proof.
  induction l; [easy |]. cbn [list_prod]. rewrite size_app, size_map.
  unfold size in *. cbn [length]. lia.
Qed.

Lemma size_range count : 0 <= count -> size (range count) = count.
Proof.
  intro nonnegative. count_up count nonnegative; [easy |].
  now rewrite range_succ, size_app, so_far.
Qed.

Lemma NoDup_map_on {X Y} (f : X -> Y) l :
  NoDup l -> (forall x y, In x l -> In y l -> f x = f y -> x = y) -> NoDup (map f l).
Proof.
  induction 1; simpl; intro injective; constructor; auto.
  intros (y & same & ?)%in_map_iff. apply injective in same; subst; auto.
Qed.

Lemma NoDup_map_injective {X Y} (f : X -> Y) l x y :
  NoDup (map f l) -> In x l -> In y l -> f x = f y -> x = y.
Proof.
  induction l as [| z l so_far]; [easy |]. intros [fresh ?]%NoDup_cons_iff [-> | ?] [-> | ?] same.
  - easy.
  - destruct fresh. rewrite same. now apply in_map.
  - destruct fresh. rewrite <- same. now apply in_map.
  - auto.
Qed.

Lemma NoDup_snoc {X} (l : list X) x : NoDup l -> ~ In x l -> NoDup (l ++ [x]).
Proof. intros. eapply Permutation_NoDup; [apply Permutation_cons_append | now constructor]. Qed.

Lemma NoDup_range count : NoDup (range count).
Proof. apply NoDup_map_on; [apply seq_NoDup | lia]. Qed.

Lemma pigeonhole (l pool : list Z) : NoDup l -> incl l pool -> size l <= size pool.
Proof. intros. now apply inj_le, NoDup_incl_length. Qed.

Lemma nth_error_range count t : 0 <= t < count -> nth_error (range count) (Z.to_nat t) = Some t.
Proof.
  intro inside. assert (nonnegative : 0 <= count) by lia. revert inside.
  count_up count nonnegative; [lia |]. intro.
  pose proof (size_range count nonnegative). unfold size in *. rewrite range_succ by easy.
  destruct (Z.eq_dec t count) as [-> |].
  - rewrite nth_error_app2 by lia. now replace (_ - _)%nat with O by lia.
  - rewrite nth_error_app1 by lia. apply so_far. lia.
Qed.

Lemma remembered_is {X} count (f : Z -> X) i : 0 <= i < count -> remembered count f i = f i.
Proof. intro. unfold remembered. now erewrite map_nth_error by now apply nth_error_range. Qed.

(** * Members, sums and extremes *)

Lemma mem_In x l : mem x l = true <-> In x l.
Proof.
  unfold mem. rewrite existsb_exists.
  split; [now intros (y & ? & ->%Z.eqb_eq) | exists x; split; [easy | lia]].
Qed.

Lemma in_without gone pool x : In x (without gone pool) <-> In x pool /\ ~ In x gone.
Proof. unfold without. rewrite filter_In, <- (mem_In x gone). intuition lia. Qed.

Lemma in_preimage count f y x : In x (preimage count f y) <-> 0 <= x < count /\ f x = y.
Proof. unfold preimage. rewrite filter_In, in_range. lia. Qed.

Lemma preimage_succ t f y :
  0 <= t -> preimage (t + 1) f y = if f t =? y then preimage t f y ++ [t] else preimage t f y.
Proof.
  intro. unfold preimage. rewrite range_succ, filter_app by easy. simpl.
  destruct (f t =? y); [easy | apply app_nil_r].
Qed.

Lemma hd_In {X} (l : list X) default x : In x l -> In (hd default l) l.
Proof. destruct l; [easy | now left]. Qed.

Lemma nonempty_In {X} (l : list X) : nonempty l = true <-> exists x, In x l.
Proof. destruct l as [| x l]; split; try easy; [now intros [] | exists x; now left]. Qed.

Lemma total_snoc value l x : total value (l ++ [x]) = total value l + value x.
Proof. unfold total. induction l; simpl; lia. Qed.

Lemma total_nonnegative value l : (forall x, In x l -> 0 <= value x) -> 0 <= total value l.
Proof. unfold total. induction l; simpl; auto using Z.le_refl, Z.add_nonneg_nonneg. Qed.

Lemma total_Permutation value l l' : Permutation l l' -> total value l = total value l'.
Proof. unfold total. induction 1; simpl; lia. Qed.

Lemma maximum_spec l x : In x l -> In (maximum l) l /\ x <= maximum l.
Proof.
  assert (folded : forall d l, let top := fold_right Z.max d l in
                   (top = d \/ In top l) /\ forall x, In x l -> x <= top).
  { intros d l'. induction l' as [| y l' [found above]]; simpl; [tauto |]. split.
    - destruct (Z.max_spec y (fold_right Z.max d l')) as [[_ ->] | [_ ->]]; tauto.
    - intros z [-> | ?%above]; lia. }
  intro. unfold maximum. destruct (folded (hd 0 l) l) as [[found | found] above]; split; auto.
  rewrite found. now apply hd_In with x.
Qed.

Lemma minimum_le l x : In x l -> minimum l <= x.
Proof.
  unfold minimum. generalize (hd 0 l). intro d.
  induction l as [| y l so_far]; simpl; [easy |]. intros [-> | ?%so_far]; lia.
Qed.

(* A stricter test lets fewer members pass. *)
Lemma filter_fewer {X} (strict loose : X -> bool) l :
  (forall x, In x l -> strict x = true -> loose x = true) ->
  size (filter strict l) <= size (filter loose l) /\
  forall x, In x l -> strict x = false -> loose x = true ->
    size (filter strict l) < size (filter loose l).
Proof.
  unfold size. induction l as [| y l so_far]; simpl; intro implies; [easy |].
  destruct so_far as [at_most fewer]; [auto |]. specialize (implies y (or_introl eq_refl)). split.
  - destruct (strict y), (loose y); cbn [length]; lia.
  - intros x [-> | inside] fails passes; [rewrite fails, passes; cbn [length]; lia |].
    specialize (fewer x inside fails passes). destruct (strict y), (loose y); cbn [length]; lia.
Qed.

(** * Loops *)

Lemma for_loop_succ {State} t (start : State) body :
  0 <= t -> for_loop (t + 1) start body = body t (for_loop t start body).
Proof. intro. unfold for_loop. now rewrite range_succ, fold_left_app. Qed.

(* A while loop is a for loop that stops at its limit, or as soon as its test fails. *)
Lemma while_loop_rounds {State} limit (start : State) go_on body :
  0 <= limit ->
  let after k := for_loop k start body in
  exists last, 0 <= last <= limit /\ while_loop limit start go_on body = after last /\
    (forall k, 0 <= k < last -> go_on (after k) = true) /\
    (last < limit -> go_on (after last) = false).
Proof.
  intros ? after. unfold while_loop. set (from := fix from (fuel : nat) := _).
  enough (general : forall fuel round, 0 <= round -> round + Z.of_nat fuel = limit ->
    exists last, round <= last <= limit /\ from fuel round (after round) = after last /\
      (forall k, round <= k < last -> go_on (after k) = true) /\
      (last < limit -> go_on (after last) = false)) by (apply (general _ 0); lia).
  induction fuel as [| fuel so_far]; intros round ? ?; simpl.
  - exists round. repeat split; lia.
  - destruct (go_on (after round)) eqn:test; [| exists round; repeat split; lia].
    destruct (so_far (round + 1)) as (last & ? & result & earlier & stops); [lia .. |].
    unfold after in result at 1. rewrite for_loop_succ in result by easy.
    exists last. repeat split; try easy; [lia |].
    intros k ?. destruct (Z.eq_dec k round) as [-> |]; [easy | apply earlier; lia].
Qed.

(* If each round keeps an invariant and lowers a measure, the limit never cuts the loop short. *)
Lemma while_loop_ends {State} (invariant : State -> Prop) measure limit start go_on body :
  invariant start -> 0 <= measure start <= limit ->
  (forall k state, invariant state -> go_on state = true ->
     invariant (body k state) /\ 0 <= measure (body k state) < measure state) ->
  let result := while_loop limit start go_on body in invariant result /\ go_on result = false.
Proof.
  intros at_first ? step. cbv zeta.
  destruct (while_loop_rounds limit start go_on body)
    as (last & [ran within] & -> & went & stops); [lia |].
  assert (kept : invariant (for_loop last start body) /\
                 measure (for_loop last start body) <= limit - last).
  { clear stops within. revert went. count_up last ran; intro went; [split; [easy | cbn; lia] |].
    destruct so_far as [holds ?]; [intros; apply went; lia |]. rewrite for_loop_succ by easy.
    destruct (step last _ holds); [apply went; lia | split; [easy | lia]]. }
  destruct kept as [holds ?]. split; [easy |]. apply not_true_is_false. intro test.
  destruct (step last _ holds test). lia.
Qed.

(* An extended list, entry by entry. *)
Lemma extend_spec {X} (default : X) count start next :
  0 <= count ->
  let whole := extend count start next in
  let at_time t := nth (Z.to_nat t) whole default in
  size whole = size start + count /\
  whole = map at_time (range (size start + count)) /\
  start = map at_time (range (size start)) /\
  forall t, size start <= t < size start + count ->
    at_time t = next (t - size start) (map at_time (range t)).
Proof.
  assert (prefix : forall l rest : list X,
            map (fun t => nth (Z.to_nat t) (l ++ rest) default) (range (size l)) = l).
  { induction l as [| x l so_far] using rev_ind; intro rest; [easy |].
    rewrite size_app, <- app_assoc. change (size [x]) with 1.
    rewrite range_succ, map_app, so_far by (unfold size; lia).
    unfold size. simpl. now rewrite Nat2Z.id, nth_middle. }
  assert (sizes : forall k, 0 <= k -> size (extend k start next) = size start + k).
  { intros k nonnegative. unfold extend. count_up k nonnegative; [cbn; lia |].
    rewrite for_loop_succ, size_app, so_far by easy. cbn. lia. }
  assert (grows : forall k more, 0 <= k -> 0 <= more ->
            exists rest, extend (k + more) start next = extend k start next ++ rest).
  { intros k more ? nonnegative. count_up more nonnegative.
    - exists []. now rewrite Z.add_0_r, app_nil_r.
    - destruct so_far as [rest same]. unfold extend in *.
      rewrite Z.add_assoc, for_loop_succ, same, <- app_assoc by lia. eauto. }
  intros ? whole at_time.
  assert (early : forall k, 0 <= k <= count ->
            extend k start next = map at_time (range (size start + k))).
  { intros k ?. destruct (grows k (count - k)) as [rest same]; [lia .. |].
    rewrite Zplus_minus in same. unfold at_time, whole. now rewrite same, <- sizes, prefix. }
  split; [now apply sizes |]. split; [apply early; lia |]. split.
  - rewrite <- (Z.add_0_r (size start)). apply (early 0). lia.
  - intros t ?. pose proof (early (t - size start + 1) ltac:(lia)) as step.
    unfold extend in step. rewrite for_loop_succ in step by lia.
    fold (extend (t - size start) start next) in step.
    rewrite early, Z.add_assoc, Zplus_minus, range_succ, map_app in step by (unfold size in *; lia).
    now apply app_inj_tail in step.
Qed.

(* A choice for each of finitely many indices makes a function, with no axiom. *)
Lemma finite_choice {X} (default : X) (P : Z -> X -> Prop) count :
  0 <= count -> (forall t, 0 <= t < count -> exists x, P t x) ->
  exists f, forall t, 0 <= t < count -> P t (f t).
Proof.
  intro nonnegative. count_up count nonnegative; intro each; [exists (fun _ => default); lia |].
  destruct so_far as [f earlier]; [intros; apply each; lia |].
  destruct (each count) as [x ?]; [lia |]. exists (fun t => if t =? count then x else f t).
  intros t ?. destruct (Z.eqb_spec t count) as [-> |]; [easy | apply earlier; lia].
Qed.

(** * Bijections of 0, ..., count - 1 *)

Definition bijection (count : Z) (f : Z -> Z) : Prop :=
  (forall x, 0 <= x < count -> 0 <= f x < count) /\
  (forall x y, 0 <= x < count -> 0 <= y < count -> f x = f y -> x = y).

Definition inverse (count : Z) (f : Z -> Z) (y : Z) : Z := hd 0 (preimage count f y).

Lemma bijection_compose count f g :
  bijection count f -> bijection count g -> bijection count (fun x => f (g x)).
Proof. intros [] []. split; auto. Qed.

Lemma bijection_Permutation count f :
  bijection count f -> Permutation (map f (range count)) (range count).
Proof.
  intros [into injective]. apply NoDup_Permutation_bis.
  - apply NoDup_map_on; [apply NoDup_range |]. intros x y ?%in_range ?%in_range. auto.
  - pose proof (size_map f (range count)). unfold size in *. lia.
  - intros y (x & <- & ?%in_range)%in_map_iff. now apply in_range, into.
Qed.

Lemma inverse_of_value count f x : 0 <= x < count ->
  0 <= inverse count f (f x) < count /\ f (inverse count f (f x)) = f x.
Proof. intro. apply in_preimage, hd_In with x. now apply in_preimage. Qed.

Lemma inverse_spec count f x : bijection count f -> 0 <= x < count ->
  0 <= f x < count /\ 0 <= inverse count f x < count /\
  inverse count f (f x) = x /\ f (inverse count f x) = x.
Proof.
  intros onto inside. assert (hit : In x (map f (range count))).
  { rewrite (bijection_Permutation _ _ onto). now apply in_range. }
  apply in_map_iff in hit as (y & image & ?%in_range).
  destruct onto as [into injective], (inverse_of_value count f x), (inverse_of_value count f y);
    try easy.
  rewrite image in *. auto.
Qed.

(** * Choices *)

Lemma choose_In wish options x : In x options -> In (choose wish options) options.
Proof.
  unfold choose. destruct (mem wish options) eqn:legal; [intro; now apply mem_In | apply hd_In].
Qed.

Lemma choose_list_In wish options x : In x options -> In (choose_list wish options) options.
Proof. unfold choose_list. destruct in_dec; [easy | apply hd_In]. Qed.

(* While the pool has more members than are gone, a greedy pick finds a best one that is left. *)
Lemma greedy_pick wish score gone pool :
  NoDup pool -> size gone < size pool ->
  let pick := choose wish (best score (without gone pool)) in
  In pick pool /\ ~ In pick gone /\ forall y, In y pool -> ~ In y gone -> score y <= score pick.
Proof.
  intros distinct few pick. set (left := without gone pool) in *.
  assert (exists x, In x left) as [x available].
  { destruct left as [| x rest] eqn:none; [| exists x; now left].
    enough (size pool <= size gone) by lia. apply pigeonhole; [easy |]. intros y ?.
    destruct (in_dec Z.eq_dec y gone); [easy |].
    assert (still : In y (without gone pool)) by now apply in_without.
    subst left. now rewrite none in still. }
  destruct (maximum_spec _ _ (in_map score _ _ available)) as [(top & ? & ?)%in_map_iff _].
  assert (In pick (best score left)) as [[? ?]%in_without highest%Z.eqb_eq]%filter_In.
  { apply choose_In with top, filter_In. split; [easy | lia]. }
  repeat split; try easy. intros y ? ?. rewrite highest. now apply maximum_spec, in_map, in_without.
Qed.

(* A sequence is injective if each entry differs from the earlier ones. *)
Lemma fresh_injective (f : Z -> Z) count :
  (forall t, 0 <= t < count -> ~ In (f t) (map f (range t))) ->
  forall t u, 0 <= t < count -> 0 <= u < count -> f t = f u -> t = u.
Proof.
  intros fresh t u ? ? same. destruct (Z.lt_trichotomy t u) as [| [|]]; [exfalso | easy | exfalso].
  - apply (fresh u); [easy |]. rewrite <- same. apply in_map, in_range. lia.
  - apply (fresh t); [easy |]. rewrite same. apply in_map, in_range. lia.
Qed.

Lemma take_in_turn_spec score wish pool :
  NoDup pool ->
  let pick := entry (take_in_turn score wish pool) in
  (forall t, 0 <= t < size pool -> In (pick t) pool) /\
  (forall t u, 0 <= t < size pool -> 0 <= u < size pool -> pick t = pick u -> t = u) /\
  (forall t u, 0 <= t <= u -> u < size pool -> score t (pick u) <= score t (pick t)).
Proof.
  intros distinct pick.
  assert (greedy : forall t, 0 <= t < size pool ->
    let gone := map pick (range t) in
    In (pick t) pool /\ ~ In (pick t) gone /\
    forall y, In y pool -> ~ In y gone -> score t y <= score t (pick t)).
  { intros t ? gone. replace (pick t) with (choose (wish t) (best (score t) (without gone pool))).
    - apply greedy_pick; [easy |]. unfold gone. rewrite size_map, size_range; lia.
    - symmetry. etransitivity; [apply (extend_spec 0); cbn; lia |].
      change (size []) with 0. now rewrite Z.sub_0_r. }
  pose proof (fresh_injective pick (size pool) ltac:(apply greedy)) as injective.
  split; [apply greedy |]. split; [easy |]. intros t u ? ?.
  apply greedy; [lia | apply greedy; lia |].
  intros (earlier & same & ?%in_range)%in_map_iff. apply injective in same; lia.
Qed.

Lemma take_all_in_turn score wish m :
  0 <= m ->
  let pick := entry (take_in_turn score wish (range m)) in
  bijection m pick /\ forall t u, 0 <= t <= u -> u < m -> score t (pick u) <= score t (pick t).
Proof.
  intro. destruct (take_in_turn_spec score wish _ (NoDup_range m)) as (into & injective & greedy).
  rewrite size_range in * by easy. split; [split |]; try easy. intros. now apply in_range, into.
Qed.

(** * Partitions and shares *)

(* If each item goes once, at some time and to some agent, the bundles form a partition. *)
Lemma dealing_partitions n m (item taker : Z -> Z) :
  0 <= n -> bijection m item -> (forall t, 0 <= t < m -> 0 <= taker t < n) ->
  Permutation (flat_map (fun i => map item (preimage m taker i)) (range n)) (range m).
Proof.
  intros nonnegative once agents.
  assert (first_agents :
    Permutation (flat_map (fun i => map item (preimage m taker i)) (range n))
                (map item (filter (fun t => (0 <=? taker t) && (taker t <? n)) (range m)))).
  { clear agents. count_up n nonnegative.
    - induction (range m) as [| t l]; simpl; [easy |]. now replace (_ && _) with false by lia.
    - rewrite range_succ, flat_map_app, so_far by easy. simpl. rewrite app_nil_r, <- map_app.
      apply Permutation_map. unfold preimage. clear so_far.
      induction (range m) as [| t l rest]; simpl; [easy |].
      destruct (_ && (_ <? n)) eqn:?, (_ =? n) eqn:?, (_ && (_ <? n + 1)) eqn:?; try lia; simpl;
        auto.
      now rewrite <- Permutation_middle, rest. }
  rewrite first_agents. etransitivity; [| apply bijection_Permutation, once].
  apply Permutation_map, NoDup_Permutation; auto using NoDup_filter, NoDup_range.
  intro t. rewrite filter_In, in_range. specialize (agents t). lia.
Qed.

Lemma in_tuples count options l :
  0 <= count -> In l (tuples count options) <-> size l = count /\ incl l options.
Proof.
  intro nonnegative. revert l. unfold tuples. count_up count nonnegative; intro l.
  - cbn. split; [now intros [<- | []] | destruct l; [auto | easy]].
  - rewrite for_loop_succ, in_flat_map by easy. split.
    + intros (front & [<- ?]%so_far & (x & <- & ?)%in_map_iff). rewrite size_app.
      split; [easy |]. apply incl_app; [easy | now intros ? [<- | []]].
    + destruct l as [| x front _] using rev_ind; [cbn; lia |]. rewrite size_app.
      intros [? [? last]%incl_app_inv]. change (size [x]) with 1 in *. exists front.
      split; [apply so_far; split; [lia | easy] |].
      apply (in_map (fun x => front ++ [x])), last. now left.
Qed.

(* The maximin share, which Theorems.v defines again in plain sight. *)
Definition share_of (n m : Z) (value : list Z -> Z) : Z :=
  let worst owners := minimum (map (fun j => value (preimage m (entry owners) j)) (range n)) in
  maximum (map worst (tuples m (range n))).

Lemma share_is_secured n m value :
  1 <= n -> 0 <= m ->
  exists owner, (forall g, 0 <= g < m -> 0 <= owner g < n) /\
    forall j, 0 <= j < n -> share_of n m value <= value (preimage m owner j).
Proof.
  intros. unfold share_of. set (worst := fun owners : list Z => _).
  assert (one_way : In (map (fun _ => 0) (range m)) (tuples m (range n))).
  { apply in_tuples; [easy |]. rewrite size_map, size_range by easy. split; [easy |].
    intros x (_ & <- & _)%in_map_iff. apply in_range. lia. }
  destruct (maximum_spec _ _ (in_map worst _ _ one_way)) as [(owners & <- & listed)%in_map_iff _].
  apply in_tuples in listed as [length agents]; [| easy]. exists (entry owners). split.
  - intros g ?. apply in_range, agents, nth_In. unfold size in length. lia.
  - intros j ?. now apply minimum_le, (in_map (fun j => value (preimage m _ j))), in_range.
Qed.
