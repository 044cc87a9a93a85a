using System;
using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>
    /// Resumable inverse kinematics inside the joint limits. It tries the answers of the chain's closed form, nearest the seed first, then
    /// a numerical search from the seed, then a fixed sequence of restarts. Every answer is checked by forward kinematics.
    /// </summary>
    public sealed class IkSolver
    {
        /// <summary>The tree's joint values once the search has ended. Joints outside the chain keep their seed.</summary>
        public readonly float[] Solution;

        /// <summary>The closed form that the chain's geometry has.</summary>
        public readonly IkFamily Family;

        /// <summary>The unit vector in the tip's frame that <see cref="IkGoal.Direction"/> and <see cref="IkGoal.LookAt"/> aim; at first z.</summary>
        public readonly Vector3 ToolAxis;

        /// <summary>How to search.</summary>
        public IkMethod Method;

        /// <summary>The largest error that counts as met, in metres and in radians.</summary>
        public float Tolerance = 1e-5f;

        /// <summary>The most numerical searches, each from a new start. One keeps to the neighbourhood of the seed.</summary>
        public int MaxSearches = 200;

        /// <summary>Searches for a closest approach when the target is known to be out of reach, and for a better orientation.</summary>
        private const int HopelessSearches = 4, OrientingSearches = 12;

        /// <summary>A closed-form answer whose cost is above this is no solution with a small error, but none at all.</summary>
        private const float FarCost = 1e-3f;

        /// <summary>Where a held joint gives starts, the search from the seed gets only this many iterations to come near.</summary>
        private const int SeedIterations = 7;

        /// <summary>The rest of the tolerance is left for rounding, which on a large robot is more than that.</summary>
        private const float TrustedShare = 0.8f;

        /// <summary>A target's coordinates are cut to this many metres, so that their squares stay finite.</summary>
        private const float Farthest = 1e9f;

        private readonly Chain chain;
        private readonly JointSpace space;
        private readonly Descent descent;
        private readonly Candidates candidates;
        private readonly HeldJointForm held;
        private readonly float[] seed;
        private IkGoal goal;
        private IkStatus status = IkStatus.Closest;
        private Stage stage;
        private int searches, searchLimit;
        private float bestCost, goodAngle;

        /// <summary>The goal puts the position first, and <see cref="Solution"/> meets that but not the orientation.</summary>
        private bool positioned;

        /// <summary>A solution has been turned down, so no closest approach is wanted.</summary>
        private bool further;

        /// <summary>A solver for one chain. Making it and searching move the chain, so run that forward before you read it.</summary>
        public IkSolver(Chain chain)
        {
            this.chain = chain;
            space = new JointSpace(chain);
            descent = new Descent(chain, space);
            ToolAxis = descent.Error.ToolAxis;
            Solution = new float[chain.ValueCount];
            seed = new float[chain.ValueCount];
            ClosedForm form = FamilyFinder.Find(chain);
            held = FamilyFinder.FindHeld(chain);
            if (form == null) return;
            Family = form.Family;
            candidates = new Candidates(form, space, chain.ValueCount);
        }

        private enum Stage
        {
            /// <summary>Seeing whether the seed meets the goal already.</summary>
            Seed,
            Enumerating,
            Polishing,
            Searching,

            /// <summary>Settling on the closest approach, from the best values seen.</summary>
            Closing,
        }

        /// <summary>The distance in metres by which <see cref="Solution"/> misses the goal.</summary>
        public float PositionError { get; private set; }

        /// <summary>The angle in radians by which <see cref="Solution"/> misses the goal.</summary>
        public float OrientationError { get; private set; }

        /// <summary>The numerical steps that the search has solved for. An exact closed form needs none.</summary>
        public int Iterations { get; private set; }

        /// <summary>Every search sets its target, twist and directions afresh, so they may be borrowed between searches.</summary>
        internal GoalError Idle => descent.Error;

        private bool IsClosedForm => Method == IkMethod.Automatic && candidates != null && candidates.Form.Covers(goal);

        private bool HasHeldStarts =>
            held != null && goal == IkGoal.Pose && Method == IkMethod.Automatic && searches < searchLimit && held.HasMore;

        /// <summary>Begins a search from the tree's joint values <paramref name="from"/>. All numbers must be finite.</summary>
        public void Start(Transform target, IkGoal goal, float[] from)
        {
            Transform own = descent.Error.Target;
            own.SetRotation(target);
            own.SetPosition(Scalar.Clamp(target.X, -Farthest, Farthest), Scalar.Clamp(target.Y, -Farthest, Farthest), Scalar.Clamp(target.Z, -Farthest, Farthest));
            this.goal = goal;
            Array.Copy(from, seed, seed.Length);
            space.Confine(seed, false);
            Array.Copy(seed, Solution, seed.Length);
            Array.Copy(seed, descent.Values, seed.Length);
            space.Rewind();
            held?.Rewind();
            bool closedForm = IsClosedForm;
            further = false;
            stage = closedForm ? Stage.Seed : Stage.Searching;
            searches = closedForm ? 0 : 1;
            searchLimit = MaxSearches;
            if (goal == IkGoal.LookAt) SearchAtMost(OrientingSearches);
            else if (!chain.MayReach(own)) SearchAtMost(HopelessSearches);
            Iterations = 0;
            goodAngle = 0;
            Reopen();
            descent.Begin(goal, Method, false);
        }

        /// <summary>Does one bounded piece of the search. Between steps nothing else may use the chain.</summary>
        public IkStatus Step()
        {
            if (status != IkStatus.Working) return status;
            if (stage == Stage.Enumerating)
            {
                if (candidates.Continue(goal, descent.Error.Target, seed, descent.Values)) return status;
                stage = Stage.Polishing;
                descent.Stalled = true;
            }
            else if (descent.Stalled)
            {
                TryNextStart();
            }
            else if (!descent.Measured)
            {
                descent.Measure();
                Judge();
            }
            else if (descent.Error.Unprepared)
            {
                descent.Error.Prepare(goal);
            }
            else
            {
                descent.Plan();
                Iterations++;
            }

            return status;
        }

        /// <summary>Runs a whole search.</summary>
        public IkStatus Solve(Transform target, IkGoal goal, float[] from)
        {
            Start(target, goal, from);
            return Finish();
        }

        /// <summary>
        /// Finds the distinct solutions inside the limits, nearest the seed first: all of them with a closed form, and otherwise those that
        /// the restarts come upon. Whole turns do not make a solution distinct.
        /// </summary>
        /// <param name="target">The target.</param>
        /// <param name="goal">What of it must be met.</param>
        /// <param name="from">The seed.</param>
        /// <param name="results">Arrays for the tree's joint values: eight hold any closed form, and sixteen any six-joint arm.</param>
        /// <returns>How many were written. <see cref="Solution"/> is as <see cref="Solve"/> leaves it: with none, the closest approach.</returns>
        public int SolveAll(Transform target, IkGoal goal, float[] from, float[][] results)
        {
            if (Solve(target, goal, from) == IkStatus.Closest || results.Length == 0) return 0;
            bool inexact = goal == IkGoal.PositionFirst && OrientationError > Tolerance;
            float angle = inexact ? OrientationError + Candidates.AngleSlack : 0;
            Array.Copy(Solution, results[0], Solution.Length);
            int count = 1;

            Start(target, goal == IkGoal.PositionFirst && !inexact ? IkGoal.Pose : goal, from);
            goodAngle = angle;
            bool closedForm = stage == Stage.Seed;
            if (closedForm)
            {
                Enumerate(false);
                searchLimit = 0;
            }

            while (Finish() == IkStatus.Solved && !positioned && stage != Stage.Closing)
            {
                count = SolutionList.Add(space, results, count, Solution, seed, closedForm && !inexact ? 2e-3f : 0.03f);
                Reopen();
                descent.Stalled = true;
            }

            Solve(target, goal, from);
            return count;
        }

        /// <summary>After <see cref="Start"/>, spares a caller who knows that the seed misses the goal the step that finds it out.</summary>
        internal void SkipSeed()
        {
            if (stage == Stage.Seed) Enumerate(goal == IkGoal.Pose);
        }

        /// <summary>
        /// Turns down the solution, and lets <see cref="Step"/> go on to the next: a closed form's in order of nearness, or that of another
        /// restart. It ends in <see cref="IkStatus.Closest"/> when there is none left. A solution may be offered twice.
        /// </summary>
        internal void Further()
        {
            if (!further && goal == IkGoal.PositionFirst && OrientationError > Tolerance)
            {
                goodAngle = OrientationError + Candidates.AngleSlack;
                searches = 1;
                if (IsClosedForm) Enumerate(false);
            }

            further = true;
            Reopen();
            descent.Stalled = true;
            SkipSeed();
        }

        private IkStatus Finish()
        {
            while (Step() == IkStatus.Working)
            {
            }

            return status;
        }

        private void Reopen()
        {
            bestCost = PositionError = OrientationError = float.MaxValue;
            positioned = false;
            status = IkStatus.Working;
        }

        private void SearchAtMost(int count)
        {
            if (count < searchLimit) searchLimit = count;
        }

        private void Enumerate(bool hasty)
        {
            stage = Stage.Enumerating;
            candidates.Begin(hasty);
        }

        /// <summary>Keeps the measured values if they are the best so far, and ends the search or the descent where that is due.</summary>
        private void Judge()
        {
            GoalError error = descent.Error;
            float tolerance = TrustedShare * Tolerance;
            bool there = descent.Allowed && (error.Distance < tolerance || error.PositionCost < 1e-13f);
            if (there && (error.Angle < tolerance || (error.Angle < goodAngle && !descent.Orienting)))
            {
                Accept();
                return;
            }

            if (there && goal == IkGoal.PositionFirst)
            {
                if (!descent.Orienting) descent.Stalled = true;
                if (descent.Stalled && error.Angle < AngleToBeat())
                {
                    Keep();
                    positioned = true;
                }
            }
            else if (descent.Allowed && !positioned && error.Cost < bestCost * (stage == Stage.Closing && descent.Stalled ? 1.00001f : 0.99999f))
            {
                Keep();
            }

            if (stage == Stage.Seed) SkipSeed();
            else if (stage == Stage.Polishing && goal != IkGoal.PositionFirst && error.Cost > FarCost) descent.Stalled = true;
            else if (Iterations >= SeedIterations && searches == 1 && error.Cost > FarCost && HasHeldStarts) descent.Stalled = true;
            else if (positioned && descent.Iteration >= 8 && error.Angle > 1.2f * OrientationError) descent.Stalled = true;
        }

        /// <summary>The orientation error below which another posture is preferred to the one found first.</summary>
        private float AngleToBeat() => positioned ? Candidates.AngleToBeat(OrientationError) : float.MaxValue;

        private void Keep()
        {
            bestCost = descent.Error.Cost;
            PositionError = descent.Error.Distance;
            OrientationError = descent.Error.Angle;
            Array.Copy(descent.Values, Solution, Solution.Length);
        }

        private void Accept()
        {
            Keep();
            positioned = false;
            End(IkStatus.Solved);
        }

        /// <summary>Measures an answer as the closed form gave it. One that meets the whole goal inside the limits needs no rival measured.</summary>
        private void Appraise()
        {
            GoalError error = descent.Error;
            error.Measure(goal, descent.Values);
            candidates.Note(error);
            float tolerance = TrustedShare * Tolerance;
            if (error.Distance >= tolerance || error.Angle >= tolerance || space.Unwind(descent.Values, seed, out _) > 0) return;
            candidates.Take();
            Accept();
        }

        private void Polish()
        {
            candidates.Take();
            descent.Begin(goal, Method, false);
            descent.Measure();
            Judge();
        }

        private void TryNextStart()
        {
            if (stage == Stage.Polishing)
            {
                if (candidates.Pick(AngleToBeat(), descent.Values))
                {
                    if (candidates.NeedsMeasuring) Appraise();
                    else Polish();
                    return;
                }

                if (candidates.Skipped)
                {
                    Enumerate(false);
                    return;
                }

                // A closed form has shown all there is, unless it had to pick one of a continuum or to give up some orientation.
                stage = Stage.Searching;
                if (positioned || (further && !candidates.Form.Singular)) searchLimit = 0;
                else if (!candidates.Form.Singular) SearchAtMost(goal == IkGoal.PositionFirst ? OrientingSearches : HopelessSearches);
            }

            if (stage == Stage.Searching && HasHeldStarts)
            {
                if (!held.Continue(descent.Error.Target, seed, descent.Values)) return;
                searches++;
                descent.Begin(goal, Method, false);
            }
            else if (stage == Stage.Searching && searches < searchLimit && !(positioned && searches >= OrientingSearches))
            {
                if (searches++ == 0) Array.Copy(seed, descent.Values, seed.Length);
                else space.Scatter(descent.Values, seed);
                descent.Begin(goal, Method, false);
            }
            else if (positioned || further || stage == Stage.Closing)
            {
                End(positioned && !further ? IkStatus.Solved : IkStatus.Closest);
            }
            else
            {
                stage = Stage.Closing;
                Array.Copy(Solution, descent.Values, Solution.Length);
                descent.Begin(goal, Method, true);
            }
        }

        private void End(IkStatus result)
        {
            space.TakeNearestTurns(Solution, seed);
            status = result;
        }
    }
}
