using ArmController.Geometry;

namespace ArmController.Kinematics
{
    /// <summary>The tree's linear inequalities over joint values, as far as one chain can move them. Other joints count as fixed.</summary>
    internal sealed class ConstraintSet
    {
        /// <summary>A sum is put this far inside its bound, so that rounding leaves it there.</summary>
        private const float Margin = 1e-6f;

        private const int Passes = 4;

        private readonly Chain chain;
        private readonly JointConstraint[] constraints;

        /// <summary>For each constraint, the factor of each of the chain's joints; null if it has none of them.</summary>
        private readonly float[][] rows;

        private readonly ChainLink normal = new ChainLink();

        public ConstraintSet(Chain chain)
        {
            this.chain = chain;
            constraints = chain.Tree.Constraints;
            rows = new float[constraints.Length][];
            for (int c = 0; c < rows.Length; c++)
            {
                for (int k = 0; k < constraints[c].Joints.Length; k++)
                {
                    for (int i = 0; i < chain.Joints.Length; i++)
                    {
                        if (chain.Joints[i] != constraints[c].Joints[k]) continue;
                        rows[c] ??= new float[chain.Joints.Length];
                        rows[c][i] += constraints[c].Factors[k];
                    }
                }
            }
        }

        public bool Involves(int joint)
        {
            foreach (float[] row in rows)
            {
                if (row != null && row[joint] != 0) return true;
            }

            return false;
        }

        /// <summary>By how much the values break the constraints, in sum.</summary>
        public float Excess(float[] values)
        {
            float excess = 0;
            for (int c = 0; c < rows.Length; c++) excess += Scalar.Abs(Correction(c, values));
            return excess;
        }

        /// <summary>Projects the values onto each broken constraint in turn, inside the joints' own limits. False if that was not enough.</summary>
        public bool Enforce(float[] values)
        {
            for (int pass = 0; pass < Passes; pass++)
            {
                bool met = true;
                for (int c = 0; c < rows.Length; c++)
                {
                    float correction = Correction(c, values);
                    if (correction == 0) continue;
                    met = false;
                    Shift(rows[c], correction > 0 ? correction + Margin : correction - Margin, values);
                }

                if (met) return true;
            }

            return false;
        }

        /// <summary>
        /// Keeps the next solve along each bound that the change pushes against. After a joint was locked, the bounds that the values
        /// rest on are all applied again. True if the Jacobian has been edited, here or by that lock.
        /// </summary>
        public bool Block(float[] values, float[] change, bool locked)
        {
            bool blocked = locked;
            for (int c = 0; c < rows.Length; c++)
            {
                if (rows[c] == null) continue;
                JointConstraint constraint = constraints[c];
                float sum = constraint.Evaluate(values);
                float outward = sum > constraint.Upper - 4 * Margin ? 1 : sum < constraint.Lower + 4 * Margin ? -1 : 0;
                if (outward == 0 || outward * constraint.Evaluate(change) < (locked ? -Margin : Margin)) continue;
                Project(rows[c]);
                blocked = true;
            }

            return blocked;
        }

        /// <summary>What must be added to a constraint's sum to meet it.</summary>
        private float Correction(int c, float[] values)
        {
            if (rows[c] == null) return 0;
            JointConstraint constraint = constraints[c];
            float sum = constraint.Evaluate(values);
            return sum > constraint.Upper ? constraint.Upper - sum : sum < constraint.Lower ? constraint.Lower - sum : 0;
        }

        /// <summary>The least move that adds an amount to a sum, by the joints that still have room in that direction.</summary>
        private void Shift(float[] row, float amount, float[] values)
        {
            Joint[] joints = chain.Joints;
            float square = 0;
            for (int i = 0; i < row.Length; i++)
            {
                if (row[i] == 0) continue;
                Joint joint = joints[i];
                bool room = row[i] * amount > 0 ? values[joint.Index] < joint.Upper : values[joint.Index] > joint.Lower;
                if (room || joint.Continuous) square += row[i] * row[i];
            }

            for (int i = 0; i < row.Length && square > 0; i++)
            {
                if (row[i] == 0) continue;
                Joint joint = joints[i];
                float value = values[joint.Index] + row[i] * amount / square;
                values[joint.Index] = joint.Continuous ? value : Scalar.Clamp(value, joint.Lower, joint.Upper);
            }
        }

        /// <summary>J becomes J·(I - a·aᵀ / aᵀ·a), for the factors a of the joints that are not locked.</summary>
        private void Project(float[] row)
        {
            chain.UpdateJacobian();
            ChainLink[] links = chain.Links;
            normal.ClearColumn();
            float square = 0;
            for (int i = 0; i < row.Length; i++)
            {
                if (row[i] == 0 || links[i].IsLocked()) continue;
                normal.AddColumn(links[i], row[i]);
                square += row[i] * row[i];
            }

            for (int i = 0; i < row.Length && square > 0; i++)
            {
                if (row[i] != 0 && !links[i].IsLocked()) links[i].AddColumn(normal, -row[i] / square);
            }
        }
    }
}
