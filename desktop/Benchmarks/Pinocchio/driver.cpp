// Times Pinocchio for PinocchioBenchmark.cs. The arguments are a URDF file and its tip. Standard input gives values, speeds and
// accelerations, and then names one measure a line. Each answer is the CPU seconds per call and a figure that shows the work was done.
#include <ctime>
#include <iostream>
#include <string>
#include <vector>

#include <pinocchio/algorithm/frames.hpp>
#include <pinocchio/algorithm/kinematics.hpp>
#include <pinocchio/algorithm/rnea.hpp>
#include <pinocchio/parsers/urdf.hpp>

using namespace pinocchio;

static double now() {
  timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int, char** arguments) {
  Model model;
  pinocchio::urdf::buildModel(arguments[1], model);
  Data data(model);
  const FrameIndex tip = model.getBodyId(arguments[2]);
  Data::Matrix6x jacobian = Data::Matrix6x::Zero(6, model.nv);

  int joints, count;
  std::cin >> joints >> count;
  if (joints != model.nq || joints != model.nv) return 1;
  std::vector<Eigen::VectorXd> rows(3 * count, Eigen::VectorXd(joints));
  for (Eigen::VectorXd& row : rows) {
    for (int i = 0; i < joints; i++) std::cin >> row[i];
  }

  std::string measure;
  int calls;
  std::cout.precision(10);
  while (std::cin >> measure >> calls) {
    const bool fk = measure == "fk", differential = measure == "jacobian";
    double sum = 0, start = now();
    for (int k = 0; k < calls; k++) {
      const Eigen::VectorXd* row = &rows[3 * (k % count)];
      if (fk) {
        forwardKinematics(model, data, row[0]);
        sum += updateFramePlacement(model, data, tip).translation().z();
      } else if (differential) {
        computeFrameJacobian(model, data, row[0], tip, LOCAL_WORLD_ALIGNED, jacobian);
        sum += jacobian(2, 1);
      } else {
        sum += rnea(model, data, row[0], row[1], row[2])[1];
      }
    }
    std::cout << (now() - start) / calls << ' ' << sum / calls << std::endl;
  }
}
